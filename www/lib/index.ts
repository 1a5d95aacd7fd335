export { decode, frames } from "./decode.ts";
export { DecodeError } from "./error.ts";
export { inspect, sniff } from "./inspect.ts";
export type * from "./types.ts";
