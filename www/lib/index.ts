export { decode, frames } from "./decode.ts";
export { DecodeError } from "./error.ts";
export type * from "./info.ts";
export { inspect, sniff } from "./inspect.ts";
export { toPng } from "./png/index.ts";
export { readChannel, readPixel } from "./samples.ts";
export type * from "./types.ts";
export { setWasmSource } from "./wasm.ts";
