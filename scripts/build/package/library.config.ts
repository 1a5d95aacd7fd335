// The entry points share their chunks, so that a page that uses two still has one wasm instance.

import { defineConfig } from "vite";
import { notices } from "../notices.ts";

const { collect, write } = notices([]);

export default defineConfig({
  plugins: [collect(), write()],
  build: {
    outDir: "dist",
    // For an older target, `light-dark()` would be rewritten to need a colour scheme of our own.
    cssTarget: ["chrome123", "firefox120", "safari17.5"],
    lib: {
      entry: {
        index: "www/lib/index.ts",
        node: "www/lib/node.ts",
        element: "www/element/index.ts",
        images: "www/images/index.ts",
      },
      formats: ["es"],
    },
    rolldownOptions: {
      external: /^node:/,
      output: {
        chunkFileNames: "chunks/[name]-[hash].js",
        minify: true,
        // A bundler needs these to leave out what is not imported.
        comments: { annotation: true },
      },
    },
  },
});
