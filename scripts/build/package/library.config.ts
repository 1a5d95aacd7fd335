// The entry points share their chunks, so that a page that uses two still has one wasm instance.
// Preact is bundled, so it cannot clash with a page's own copy.

import { defineConfig } from "vite";
import { notices } from "../notices.ts";

const { collect, write } = notices([]);

export default defineConfig({
  plugins: [collect(), write()],
  build: {
    outDir: "dist",
    // For older browsers, the build would rewrite `light-dark()` into CSS that works only if we set
    // a colour scheme ourselves.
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
        // A user's bundler needs the annotation comments to drop unused code.
        comments: { annotation: true },
      },
    },
  },
});
