import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { extname } from "node:path";
import { greyPicfile } from "../support.mjs";
import { eventually } from "../waiting.mjs";
import { chromiumOnly, downloaded, test } from "./harness/index.mjs";
import { levels } from "./screen.mjs";
import { click, drop, listen, settled, shows } from "./support.mjs";

const SITE = new URL("../../site/", import.meta.url);
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

function builtSite() {
  const paths = readdirSync(SITE, { recursive: true }).map((path) => path.replaceAll("\\", "/"));
  return new Map(
    paths
      .filter((path) => statSync(new URL(path, SITE)).isFile())
      .map((path) => [path, readFileSync(new URL(path, SITE))]),
  );
}

/** The same site with a changed page, and a service worker that lists the page's new hashes. */
function nextVersion(site) {
  const before = site.get("index.html");
  const after = Buffer.from(before.toString().replace("<html", '<html data-version="2"'));
  let worker = site.get("sw.js").toString();
  for (const [algorithm, encoding] of [
    ["md5", "hex"],
    ["sha256", "base64"],
  ]) {
    const [old, next] = [before, after].map((page) =>
      createHash(algorithm).update(page).digest(encoding),
    );
    assert.ok(worker.includes(old));
    worker = worker.replace(old, next);
  }
  return new Map([...site, ["index.html", after], ["sw.js", worker]]);
}

/** Visits a host once. The host serves `host.files` under a sub-path. */
async function visitHost({ open, cleanup }) {
  const host = { files: builtSite() };
  const origin = await listen(cleanup, (request, response) => {
    const path = request.url.replace(/^\/viewer\/|\?.*/g, "") || "index.html";
    const file = host.files.get(path);
    if (file)
      response
        .setHeader("Content-Type", TYPES[extname(path)] ?? "application/octet-stream")
        .end(file);
    else request.socket.destroy();
  });
  const page = await open({ serviceWorkers: "allow", allowed: origin, query: "icon-192.png" });
  await page.goto(`${origin}/viewer/`);
  await page.waitForFunction(() => navigator.serviceWorker.controller?.state === "activated");
  return { host, page };
}

const version = (page) => page.evaluate(() => document.documentElement.dataset.version ?? "1");

/** Returns the state that the new service worker reaches. */
function checkForUpdate(page) {
  return page.evaluate(async () => {
    const registration = await navigator.serviceWorker.ready;
    await registration.update();
    const worker = registration.installing ?? registration.waiting;
    while (worker?.state === "installing")
      await new Promise((changed) => worker.addEventListener("statechange", changed));
    return worker?.state ?? "redundant";
  });
}

test(
  "after one visit it can be installed, and all of it works without the host",
  chromiumOnly("read the manifest"),
  async ({ open, cleanup }) => {
    const { host, page } = await visitHost({ open, cleanup });
    const session = await page.context().newCDPSession(page);
    const { errors, data } = await session.send("Page.getAppManifest");
    const { display, icons } = JSON.parse(data);
    assert.deepEqual([errors, display], [[], "standalone"]);
    assert.deepEqual(
      icons.map(({ src }) => host.files.get(src).readUInt32BE(16)),
      [192, 512],
    );

    host.files = new Map();
    await page.goto(`${page.url()}?url=samples/orrery.miff`);
    await shows(page, ".summary", /60 frames/);
    await page.getByRole("button", { name: "Save", exact: true }).click();
    const zip = await downloaded(page, () => page.getByText("60 frames as a zip").click());
    assert.equal(zip.name, "orrery.zip");
  },
);

test("a new version waits while the old is in use, in any tab", async ({ open, cleanup }) => {
  const { host, page } = await visitHost({ open, cleanup });
  const other = await page.context().newPage();
  await other.goto(page.url());
  await page.bringToFront();
  await drop(page, ["mine", greyPicfile(1, 1, 1)]);
  host.files = nextVersion(host.files);
  assert.equal(await checkForUpdate(page), "installed");
  await shows(page, ".toast", /new version/);
  await click(page, "Update");
  await shows(page, ".toast", /Close the other/);

  // The old version's decoder is gone from the host, as after a real upload.
  for (const path of host.files.keys()) if (path.startsWith("assets/")) host.files.delete(path);
  await other.bringToFront();
  await other.reload();
  await drop(other, ["theirs", greyPicfile(1, 1, 2)]);
  assert.deepEqual([await version(other), await levels(other)], ["1", [2]]);
  await other.close();
  await eventually("the other tab to let go", () =>
    page.evaluate(async () => (await navigator.locks.query()).held.length === 1),
  );

  await Promise.all([
    page.waitForEvent("load"),
    page.getByRole("button", { name: "Update" }).click(),
  ]);
  await drop(page, ["mine", greyPicfile(1, 1, 3)]);
  assert.deepEqual([await version(page), await levels(page)], ["2", [3]]);
});

test("a half-uploaded version is not taken, and a whole one is when nothing is open", async ({
  open,
  cleanup,
}) => {
  const { host, page } = await visitHost({ open, cleanup });
  const next = nextVersion(host.files);
  host.files.set("sw.js", next.get("sw.js"));
  assert.equal(await checkForUpdate(page), "redundant");
  await settled(page);
  assert.equal(await version(page), "1");

  host.files = next;
  await Promise.all([
    page.waitForEvent("load"),
    page.evaluate(async () => void (await navigator.serviceWorker.ready).update()),
  ]);
  assert.equal(await version(page), "2");
});
