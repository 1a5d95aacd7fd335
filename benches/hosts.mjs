// Where the contenders run, and how the CPU time of each place is read.

import { serveFolder } from "../scripts/serve-folder.mjs";
import { launchBrowser } from "../scripts/setup/browser.mjs";
import { root } from "../scripts/shell.mjs";
import { steps } from "./contenders.mjs";

/**
 * @typedef {object} Host
 * @property {(step: keyof typeof steps, argument?: string) => Promise<unknown>} take
 * @property {() => Promise<number>} cpuMs All threads of the process, since it started.
 * @property {() => Promise<void>} close
 */

/** @returns {Promise<Host>} */
export async function nodeHost() {
  return {
    take: (step, argument) => Reflect.apply(steps[step], undefined, [argument]),
    async cpuMs() {
      const { user, system } = process.cpuUsage();
      return (user + system) / 1000;
    },
    async close() {},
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

/** @returns {Promise<Host>} */
export async function chromiumHost() {
  const server = await serveFolder(root, { pages: { "index.html": PAGE } });
  const browser = await launchBrowser("--js-flags=--expose-gc");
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
      return 1000 * (metrics.find(({ name }) => name === "ProcessTime")?.value ?? Number.NaN);
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}

export const HOSTS = { Node: nodeHost, Chromium: chromiumHost };

/**
 * The CPU time of one run, in milliseconds.
 * @param {Host} host
 * @param {import("./contenders.mjs").Contender} contender
 */
export async function timeRun(host, contender) {
  await host.take("tidy");
  const start = await host.cpuMs();
  await host.take("run", contender);
  return (await host.cpuMs()) - start;
}
