import type { Plugin } from "vite";

/**
 * Keeps every chunk from importing a worker's entry script. WebKit evaluates that script a second
 * time when a chunk imports it, and a second message handler, with no open files, then answers the
 * page too.
 *
 * The bundler normally puts shared code in the entry and exports it. With a strict signature the
 * entry may export nothing, so the shared code gets a chunk of its own.
 */
export function unimportedWorkerEntry(): Plugin {
  return {
    name: "unimported-worker-entry",
    // Vite overrides this option if it is given in `worker.rolldownOptions`.
    options: (options) => ({ ...options, preserveEntrySignatures: "strict" }),
    // Without this group, a worker would start by fetching ten small chunks.
    outputOptions: (options) => ({
      ...options,
      codeSplitting: { groups: [{ name: "services", tags: ["$initial"] }] },
    }),
  };
}
