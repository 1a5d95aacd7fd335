// What `npm start` and `npm run dev` serve.

import assert from "node:assert/strict";
import { createInterface } from "node:readline";
import { decode } from "pixelrelic";
import { packageProgram } from "../../scripts/shell.mjs";
import { LOOPBACK } from "../../scripts/site/serve-folder.mjs";
import { start } from "../cli/support.mjs";
import { expectedFrames, fixture, root, summarise } from "../support.mjs";
import { test } from "./harness/index.mjs";
import { actualPixels } from "./screen.mjs";
import { drop } from "./support.mjs";

const NAME = "miff/im7-rgb8-zip.miff";
const [expected] = expectedFrames(NAME);

/** Starts one of Vite's servers, and returns the address that it prints. */
async function startVite(cleanup, command) {
  const args = [command, "--host", LOOPBACK.host, "--port", `${LOOPBACK.port}`];
  const options = {
    program: packageProgram("vite"),
    env: { NO_COLOR: "1" },
  };
  for await (const line of createInterface(start(cleanup, root, args, options).stdout)) {
    const [url] = line.match(/http:\S+/) ?? [];
    if (url) return url;
  }
  throw new Error(`vite ${command} has ended`);
}

for (const [command, state] of [
  ["preview", "built"],
  ["dev", "unbuilt"],
]) {
  test(`Vite serves the viewer and its samples ${state}`, async ({ open, cleanup }) => {
    const url = await startVite(cleanup, command);
    assert.equal((await decode(await fetch(`${url}samples/dusk.bit`))).width, 320);
    const page = await open({ url });
    await drop(page, ["picture", fixture(NAME)]);
    assert.deepEqual(summarise(await actualPixels(page)), expected);
  });
}
