import { defineConfig } from "vite";
import { notices } from "./scripts/build/notices.ts";
import { drawnFiles } from "./scripts/demos/plugin.ts";
import { manual } from "./scripts/site/manual.ts";
import { offline, WORKBOX_PACKAGES } from "./scripts/site/offline.ts";
import { contentSecurityPolicy } from "./scripts/site/policy.ts";
import { unimportedWorkerEntry } from "./scripts/site/worker-entry.ts";

// A service worker controls its whole origin, so avoid the ports that other projects use.
const PORT = 5649;

const { collect, write } = notices(["vite", ...WORKBOX_PACKAGES]);

export default defineConfig({
  base: "./",
  // A mistyped path must be a 404, not the page.
  appType: "mpa",
  plugins: [drawnFiles(), manual(), contentSecurityPolicy(), collect(), write(), offline()],
  build: {
    outDir: "site",
    // The Content-Security-Policy allows no `data:` URL.
    assetsInlineLimit: 0,
    // Do not warn about slow plugins: the first build draws the demos, which outlasts the bundling.
    rolldownOptions: { checks: { bundlerTimings: false } },
  },
  worker: { format: "es", plugins: () => [unimportedWorkerEntry(), collect()] },
  optimizeDeps: {
    entries: "index.html",
    include: ["fflate", "crc-32", "@zip.js/zip.js/lib/zip-core-custom.js"],
  },
  preview: { port: PORT },
  server: { watch: { ignored: ["**/target/**"] } },
});
