// The command is built to start quickly. It is CommonJS, which Node loads in less than half the time
// of ES modules, and so has its own copy of the library's scripts. That copy leaves out the embedded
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
      output: { format: "cjs", entryFileNames: "[name].cjs", chunkFileNames: "[name]-[hash].cjs" },
    },
  },
});
