// Draws the demos and icons for Vite, so that no picture need be committed.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Plugin, ResolvedConfig } from "vite";
import { toPng } from "../../www/lib/encode/png.ts";
import { cached, type DrawnFiles } from "./cache.ts";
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
  let config: ResolvedConfig;
  let drawing: Promise<DrawnFiles> | undefined;
  const files = () => {
    drawing ??= cached(join(config.root, "target", "demos"), inputsOf(config), drawAll);
    return drawing;
  };
  return {
    name: "drawn-files",
    configResolved(resolved) {
      config = resolved;
    },
    configureServer({ middlewares }) {
      middlewares.use(async ({ url = "" }, response, next) => {
        if (!/^\/(samples\/|icon-)/.test(url)) return next();
        const file = (await files()).get(url.slice(1));
        return file ? response.end(file) : next();
      });
    },
    async generateBundle() {
      for (const [fileName, source] of await files())
        this.emitFile({ type: "asset", fileName, source });
    },
  };
}

/**
 * Returns every file that a drawing may depend on: this folder, all that it imports, and the lock
 * file.
 */
function inputsOf({ root, configFileDependencies }: ResolvedConfig): string[] {
  const folder = join(root, "scripts", "demos");
  const own = readdirSync(folder).map((name) => join(folder, name));
  return [...own, ...configFileDependencies, join(root, "package-lock.json")];
}

async function drawAll(): Promise<DrawnFiles> {
  const drawn: DrawnFiles = new Map();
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
