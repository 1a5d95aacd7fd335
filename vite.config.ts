import { defineConfig } from "vite";

export default defineConfig({
  base: "./",
  // A mistyped path must be a 404, not the page.
  appType: "mpa",
  build: { outDir: "site" },
  worker: { format: "es" },
  optimizeDeps: { entries: "index.html" },
  server: { watch: { ignored: ["**/target/**"] } },
});
