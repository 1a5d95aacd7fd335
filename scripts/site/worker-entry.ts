import type { Plugin } from "vite";

/**
 * Prevents any chunk from importing a worker's entry script. When a chunk does, WebKit evaluates
 * the script a second time. That installs a second message handler, which has no files loaded but
 * also answers the page.
 *
 * The bundler normally puts shared code in the entry script and exports it. With
 * `preserveEntrySignatures: "strict"` the entry may not export anything, so the shared code gets a
 * chunk of its own.
 */
export function unimportedWorkerEntry(): Plugin {
  return {
    name: "unimported-worker-entry",
    // This option is set from a plugin, since Vite overrides it if it is given in
    // `worker.rolldownOptions`.
    options: (options) => ({ ...options, preserveEntrySignatures: "strict" }),
    // Bundle the code that a worker needs at start-up as one chunk. Otherwise the worker would
    // start by fetching ten small chunks.
    outputOptions: (options) => ({
      ...options,
      codeSplitting: { groups: [{ name: "services", tags: ["$initial"] }] },
    }),
  };
}
