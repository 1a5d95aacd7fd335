// The two *hosts* in which the timed decoders run, Node and Chromium, and how their CPU time is
// read. For Node that is the whole process's time. For Chromium it is by default only that of the
// page's thread.

import { fork } from "node:child_process";
import { launchChromium } from "../scripts/setup/chromium.mjs";
import { Failure, root } from "../scripts/shell.mjs";
import { serveFolder } from "../scripts/site/serve-folder.mjs";

/** @typedef {keyof typeof import("./contenders.mjs").steps} Step */

/**
 * @typedef {object} Host
 * @property {(step: Step, argument?: string) => Promise<unknown>} take Runs one step.
 * @property {() => Promise<number>} cpuMs The CPU time since the host started.
 * @property {() => Promise<void>} close
 */

/** @returns {Promise<Host>} */
export async function nodeHost() {
  const child = fork(new URL("node-host.mjs", import.meta.url), { execArgv: ["--expose-gc"] });
  /** @returns {Promise<unknown>} */
  const reply = () =>
    new Promise((resolve, reject) => {
      const fail = () => reject(new Failure("The process that was being timed has failed."));
      child.once("exit", fail).once("message", (message) => {
        child.off("exit", fail);
        resolve(Object(message).result);
      });
    });
  /** @param {(string | undefined)[]} message */
  const ask = (...message) => {
    child.send(message);
    return reply();
  };
  await reply();
  return {
    take: ask,
    cpuMs: () => ask("cpuMs").then(Number),
    close: async () => void child.kill(),
  };
}

const imports = {
  pixelrelic: "/dist/index.js",
  "@imagemagick/magick-wasm": "/node_modules/@imagemagick/magick-wasm/dist/index.js",
  "@imagemagick/magick-wasm/magick.wasm": `/${import.meta
    .resolve("@imagemagick/magick-wasm/magick.wasm")
    .replace(/.*(?=node_modules)/, "")}`,
};
const PAGE = `<!doctype html><script type="importmap">${JSON.stringify({ imports })}</script>
  <script type="module">window.steps = (await import("/benches/contenders.mjs")).steps</script>`;

/**
 * @param {"ThreadTime" | "ProcessTime"} clock "ProcessTime" includes other threads, but has a
 *   resolution of 10 ms.
 * @returns {Promise<Host>}
 */
export async function chromiumHost(clock = "ThreadTime") {
  const server = await serveFolder(root, { pages: { "index.html": PAGE } });
  const browser = await launchChromium({ flags: ["--js-flags=--expose-gc"] });
  const page = await browser.newPage();
  await page.goto(server.resolvedUrls.local[0] ?? "");
  await page.waitForFunction("window.steps");
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable");
  return {
    async take(step, argument) {
      const expression = `steps.${step}(${JSON.stringify(argument)})`;
      const reply = await session.send("Runtime.evaluate", { expression, awaitPromise: true });
      if (reply.exceptionDetails) throw new Error(reply.result.description);
      return reply.result.value;
    },
    async cpuMs() {
      const { metrics } = await session.send("Performance.getMetrics");
      return 1000 * (metrics.find(({ name }) => name === clock)?.value ?? Number.NaN);
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}

export const HOSTS = { Node: nodeHost, Chromium: chromiumHost };

/**
 * Runs one step after a garbage collection, and returns its CPU time in milliseconds.
 * @type {(host: Host, step: Step, argument?: string) => Promise<number>}
 */
export async function timeStep(host, step, argument) {
  await host.take("collectGarbage");
  const start = await host.cpuMs();
  await host.take(step, argument);
  return (await host.cpuMs()) - start;
}
