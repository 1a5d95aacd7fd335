import { defineConfig } from "vite";
import { offline } from "./scripts/offline.ts";
import { drawnFiles } from "./scripts/samples/plugin.ts";

// A service worker claims its whole origin, so the site keeps off the ports that other projects use.
const PORT = 5649;

export default defineConfig({
  base: "./",
  // A mistyped path must be a 404, not the page.
  appType: "mpa",
  plugins: [drawnFiles(), offline()],
  // Drawing the samples takes longer than bundling, which is no cause for a warning.
  build: { outDir: "site", rolldownOptions: { checks: { bundlerTimings: false } } },
  worker: { format: "es" },
  optimizeDeps: { entries: "index.html", include: ["fflate"] },
  preview: { port: PORT },
  server: { watch: { ignored: ["**/target/**"] } },
});
