// Measures one decode in a fresh process: node fresh-process.mjs CONTENDER FILE

import { readFileSync } from "node:fs";
import { LOADERS } from "./contenders.mjs";

const [contender, path = ""] = process.argv.slice(2);

/** @type {WebAssembly.Memory | undefined} */
let wasmMemory;
const { instantiate } = WebAssembly;
WebAssembly.instantiate = new Proxy(instantiate, {
  async apply(_, self, args) {
    const instance = await Reflect.apply(instantiate, self, args);
    wasmMemory = instance.exports?.memory;
    return instance;
  },
});

const idleBytes = process.memoryUsage.rss();
const file = readFileSync(path);
const start = process.cpuUsage();
const rgba = await (await LOADERS[contender === "peer" ? "peer" : "ours"]())(file);
const { user, system } = process.cpuUsage(start);

/** @typedef {typeof cost} Cost */
const cost = {
  cpuMs: (user + system) / 1000,
  wasmBytes: wasmMemory?.buffer.byteLength ?? Number.NaN,
  dataBytes: file.length + rgba.length,
  /** The peak memory, minus the memory that Node uses when idle. */
  peakBytes: 1024 * process.resourceUsage().maxRSS - idleBytes,
};
console.log(JSON.stringify(cost));
