// The command imports the built package, and so shares its wasm. What it takes from lib/internal.ts is
// bundled with it, and must therefore need no wasm.

import { defineConfig } from "vite";

export default defineConfig({
  plugins: [
    {
      name: "import-the-package",
      enforce: "pre",
      resolveId: (id) =>
        /\/lib\/(index|node)\.ts$/.test(id) ? { id: "pixelrelic", external: true } : null,
    },
  ],
  ssr: { noExternal: true },
  build: {
    outDir: "dist",
    emptyOutDir: false,
    ssr: "cli/main.ts",
    rolldownOptions: { output: { entryFileNames: "cli.js" } },
  },
});
