// Archives, and fonts that come by a link. tests/unit has the archive formats' details.

import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { tar, zip } from "../archives.mjs";
import { compress } from "../compress.mjs";
import { columns, greyPicfile, plan9 } from "../support.mjs";
import { MAIN_PATH, test } from "./harness/index.mjs";
import { click, closeAll, drop, listen, shows, text } from "./support.mjs";

const SUBFONT = Buffer.concat([
  plan9("k8 0 0 1 1", [255]),
  Buffer.from(columns(1, 1, 1)),
  Buffer.from([0, 0, 0, 1, 0, 2, 1, 0, 0, 0, 0, 0]),
]);
const fontOf = (...names) =>
  `1 1\n${names.map((name, at) => `${65 + at} ${65 + at} ${name}\n`).join("")}`;
const TREE = {
  "bit/a/a.font": Buffer.from(fontOf("../b/one", "/lib/font/bit/a/two")),
  "bit/b/one": SUBFONT,
  "bit/a/two": SUBFONT,
};
const PICTURES = {
  "d/<b>a": greyPicfile(1, 1, 1),
  "d/b": greyPicfile(2, 1, 2),
  "d/c": greyPicfile(900, 1, 3),
};

for (const [name, bytes] of [
  ["f.tar", tar(TREE)],
  ["f.tgz", gzipSync(tar(TREE))],
  ["f.tar.Z", compress(tar(TREE))],
  ["f.zip", zip(TREE)],
]) {
  test(`a font finds its subfonts in ${name}`, MAIN_PATH, async ({ page }) => {
    await drop(page, [name, bytes]);
    await shows(page, ".glyph", "0041 2 px 0042 2 px");
    assert.equal(await text(page, ".notices, .toast"), "");
  });
}

test("a link to an archive opens as its folder, with a nested archive skipped", async ({
  visit,
  cleanup,
}) => {
  const allowed = await listen(cleanup, (_, response) => {
    const archive = gzipSync(tar({ ...PICTURES, "inner.zip": zip(PICTURES) }));
    response.writeHead(200, { "access-control-allow-origin": "*" }).end(archive);
  });
  const page = await visit({ query: `?url=${allowed}/x/y.tgz`, allowed });
  await shows(page, ".gallery :is(output, summary)", "3 files 1 other file skipped");
  assert.equal(await page.getByTitle("d/<b>a").count(), 1);
});

test(
  "a damaged archive shows the members before the damage, and says so",
  MAIN_PATH,
  async ({ page }) => {
    await drop(page, ["cut.tar", tar(PICTURES).subarray(0, 2800)]);
    await shows(page, ".gallery output", "2 files");
    assert.match(
      await text(page, ".toast"),
      /^cut.tar: the rest of the archive cannot be opened: .*byte/,
    );

    const wrapped = gzipSync(tar(PICTURES));
    wrapped[wrapped.length - 8] ^= 1;
    await closeAll(page);
    await drop(page, ["sum.tgz", wrapped]);
    await shows(page, ".gallery output", "3 files");
    assert.match(await text(page, ".toast"), /the gzip stream is damaged/);
  },
);

test("a linked font fetches its subfonts when asked, from its own origin only", async ({
  visit,
  cleanup,
}) => {
  const own = [];
  const foreign = [];
  const other = await listen(cleanup, ({ url }, response) => {
    foreign.push(url);
    response.writeHead(200, { "access-control-allow-origin": "*" }).end(SUBFONT);
  });
  const font = fontOf(
    "../b/one",
    "/lib/font/bit/a/two",
    "moved",
    `${other}/x`,
    `${other.slice(5)}/x`,
  );
  const allowed = await listen(cleanup, ({ url }, response) => {
    own.push(url);
    const content = url === "/bit/a/a.font" ? font : TREE[url.slice(1)];
    const status = content ? 200 : url.endsWith("moved") ? 302 : 404;
    response
      .writeHead(status, { "access-control-allow-origin": "*", location: other })
      .end(content);
  });
  const page = await visit({ query: `?url=${allowed}/bit/a/a.font`, allowed });
  await shows(page, ".notices", /^5 subfonts missing/);
  assert.deepEqual(own, ["/bit/a/a.font"]);
  await click(page, "Fetch subfonts");
  await shows(page, ".notices", /^3 subfonts missing/);
  assert.match(await text(page, ".toast"), /^3 subfonts could not be fetched/);
  assert.deepEqual(foreign, []);
});
