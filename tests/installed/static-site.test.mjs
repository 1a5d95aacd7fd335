// Follows docs/static-site.md from top to bottom, with the tarball.

import assert from "node:assert/strict";
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { test } from "../browser/harness/index.mjs";
import { shows } from "../browser/support.mjs";
import { readPng, UNIX_ONLY } from "../cli/support.mjs";
import { root, summarise } from "../support.mjs";
import { examples, openServed } from "./examples.mjs";
import { execute, glenda, installTarball } from "./project.mjs";

const GUIDE = "docs/static-site.md";

test.skip(UNIX_ONLY.skip);

let project;
test.beforeAll(() => {
  project = installTarball();
  mkdirSync(join(project, "public"));
  cpSync(join(project, "glenda.bit"), join(project, "public", "glenda.bit"));
  for (const commands of examples(GUIDE, "sh")) execute(project, "sh", "-ec", commands);
});

test("the page shows its image, and its link opens the viewer", async ({ open, cleanup }) => {
  const pages = { "index.html": `<!doctype html><body>${examples(GUIDE, "html").join("")}` };
  const page = await openServed({ open, cleanup }, join(project, "public"), { pages });
  await page.waitForFunction(() => document.images[0].naturalWidth === 53);
  await page.getByRole("link").click();
  await page.locator(".summary").waitFor();
  await shows(page, ".summary", /^Plan 9 image · 53 × 23/);
});

test("the build converts the picture, and can be run again", () => {
  execute(project, "sh", "-ec", examples(GUIDE, "sh").at(-1));
  assert.deepEqual(summarise(readPng(project, "public/glenda.png")), glenda);
});

test("sharp makes the thumbnail", async () => {
  symlinkSync(join(root, "node_modules", "sharp"), join(project, "node_modules", "sharp"));
  writeFileSync(join(project, "thumbnail.js"), examples(GUIDE, "js")[0]);
  execute(project, process.execPath, "thumbnail.js");
  const thumbnail = sharp(join(project, "public", "glenda-small.webp"));
  const { format, width, height } = await thumbnail.metadata();
  assert.deepEqual([format, width, height], ["webp", 32, 14]);

  const meansOf = async (image) =>
    (await image.stats()).channels.slice(0, 3).map(({ mean }) => mean);
  const expected = await meansOf(sharp(join(project, "public", "glenda.png")));
  for (const [channel, mean] of (await meansOf(thumbnail)).entries())
    assert.ok(Math.abs(mean - expected[channel]) < 4, `channel ${channel} has the mean ${mean}`);
});
