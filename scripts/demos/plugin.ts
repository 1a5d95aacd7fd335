// Draws the demos and icons for Vite, so that no picture need be committed.

import type { Plugin } from "vite";
import { toPng } from "../../www/lib/png/index.ts";
import { dusk } from "./dusk.ts";
import { ICON_SIDES, icon } from "./icon.ts";
import { julia } from "./julia.ts";
import { orrery } from "./orrery.ts";
import { owl } from "./owl.ts";
import { relic } from "./relic.ts";
import { spheres } from "./spheres.ts";
import { stars } from "./stars.ts";
import { toWebp } from "./webp.ts";

export function drawnFiles(): Plugin {
  let drawing: Promise<Map<string, Uint8Array>> | undefined;
  return {
    name: "drawn-files",
    configureServer({ middlewares }) {
      middlewares.use(async ({ url = "" }, response, next) => {
        if (!/^\/(samples\/|icon-)/.test(url)) return next();
        drawing ??= drawAll();
        const file = (await drawing).get(url.slice(1));
        return file ? response.end(file) : next();
      });
    },
    async generateBundle() {
      for (const [fileName, source] of await drawAll())
        this.emitFile({ type: "asset", fileName, source });
    },
  };
}

async function drawAll(): Promise<Map<string, Uint8Array>> {
  const drawn = new Map<string, Uint8Array>();
  for (const { files, preview } of [
    await dusk(),
    spheres(),
    julia(),
    stars(),
    orrery(),
    relic(),
    owl(),
  ]) {
    for (const [name, content] of Object.entries(files)) drawn.set(`samples/${name}`, content);
    drawn.set(`samples/${Object.keys(files)[0]}.webp`, await toWebp(preview));
  }
  for (const side of ICON_SIDES) drawn.set(`icon-${side}.png`, await toPng(icon(side)));
  return drawn;
}
