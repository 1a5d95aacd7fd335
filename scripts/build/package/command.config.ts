// The command is CommonJS, which Node loads faster than ES modules. It cannot `require` the ES
// package, so it bundles its own copy of the library. That copy leaves out the embedded
// WebAssembly, since the command reads dist/pixelrelic.wasm.

import { defineConfig } from "vite";

const EMBEDDED_WASM = /\/generated\/(\w+)\/\1\.js$/;
const LEFT_OUT = "\0no-embedded-wasm";

export default defineConfig({
  plugins: [
    {
      name: "leave-out-embedded-wasm",
      enforce: "pre",
      resolveId: (id) => (EMBEDDED_WASM.test(id) ? LEFT_OUT : null),
      load: (id) =>
        id === LEFT_OUT ? 'throw new Error("the command embeds no WebAssembly");' : null,
    },
  ],
  ssr: { noExternal: true },
  build: {
    outDir: "dist/cli",
    ssr: true,
    rolldownOptions: {
      input: { main: "cli/main.ts", worker: "cli/convert/worker.ts" },
      output: {
        format: "cjs",
        entryFileNames: "[name].cjs",
        chunkFileNames: "[name]-[hash].cjs",
        // Put these modules in a chunk of their own. Otherwise they would be in main.cjs, and a
        // chunk that imports them from there could run the command a second time.
        codeSplitting: { groups: [{ name: "package-files", test: /cli[\\/](package|wasm)-file/ }] },
      },
    },
  },
});
