// The web app manifest, and a service worker that caches every file of one build.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Plugin } from "vite";
import { VitePWA } from "vite-plugin-pwa";
import { ICON_SIDES } from "../demos/icon.ts";

/** The packages that the service worker contains, for the licence notices. */
export const WORKBOX_PACKAGES = ["core", "precaching", "routing", "strategies"].map(
  (part) => `workbox-${part}`,
);

const MANIFEST = "manifest.webmanifest";

export function offline(): Plugin[] {
  let site = "";
  const findSite: Plugin = {
    name: "find-site",
    configResolved({ root, build }) {
      site = resolve(root, build.outDir);
    },
  };
  const integrityOf = (url: string) =>
    `sha256-${createHash("sha256")
      .update(readFileSync(join(site, url)))
      .digest("base64")}`;

  const pwa = VitePWA({
    injectRegister: false,
    includeManifestIcons: false,
    manifestFilename: MANIFEST,
    // Fetch the manifest with credentials, or a server that needs a login refuses it.
    useCredentials: true,
    manifest: {
      name: "pixelrelic",
      short_name: "pixelrelic",
      description: "View Plan 9 images, picfiles and MIFF files",
      theme_color: "#fffefa",
      background_color: "#efede5",
      icons: ICON_SIDES.map((side) => ({
        src: `icon-${side}.png`,
        sizes: `${side}x${side}`,
        type: "image/png",
      })),
      file_handlers: [
        {
          action: "./",
          accept: {
            "image/x-miff": [".miff"],
            "application/octet-stream": [".bit", ".pic", ".subfont"],
          },
        },
      ],
    },
    workbox: {
      globPatterns: ["**/*"],
      // The plugin adds the manifest to the precache list itself, so the glob must skip it.
      globIgnores: [MANIFEST],
      clientsClaim: true,
      inlineWorkboxRuntime: true,
      navigateFallback: null,
      ignoreURLParametersMatching: [/./],
      // Give each file an integrity hash. Installing the service worker from a half-uploaded site
      // then fails, and the old version stays.
      manifestTransforms: [
        (entries) => ({
          manifest: entries.map((entry) => ({ ...entry, integrity: integrityOf(entry.url) })),
        }),
      ],
    },
  });
  return [findSite, ...pwa];
}
