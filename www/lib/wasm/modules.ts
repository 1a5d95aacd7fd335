// The three wasm modules: the converter, the decoders and the writers. Which one is loaded depends
// only on the API function that is called, and never on the file's content.
// So no result depends on which modules were loaded earlier.

import { createGlue, type Glue } from "../generated/converter/glue.js";
import converterStamp from "../generated/converter/stamp.js";
import decodersStamp from "../generated/decoders/stamp.js";
import writersStamp from "../generated/writers/stamp.js";
import { glueOf, type Wasm } from "./instance.ts";
import { hasChosenSource } from "./load.ts";

export type Decoders = Omit<Glue, "Converter" | "FrameWriter">;
export type Writers = Pick<Glue, "FrameWriter">;

// The converter module has every binding, so its JavaScript glue works for all three modules. A
// test makes sure of that.
const CONVERTER: Wasm<Glue> = {
  file: "pixelrelic.wasm",
  stamp: converterStamp,
  createGlue,
  embedded: () => import("../generated/converter/converter.js"),
};

const DECODERS: Wasm<Decoders> = {
  stamp: decodersStamp,
  createGlue,
  embedded: () => import("../generated/decoders/decoders.js"),
};

const WRITERS: Wasm<Writers> = {
  file: "writers.wasm",
  stamp: writersStamp,
  createGlue,
  embedded: () => import("../generated/writers/writers.js"),
};

export function loadConverter(): Promise<Glue> {
  return glueOf(CONVERTER);
}

export function loadDecoders(): Promise<Decoders> {
  return converterReplaces(DECODERS) ? loadConverter() : glueOf(DECODERS);
}

export function loadWriters(): Promise<Writers> {
  return converterReplaces(WRITERS) ? loadConverter() : glueOf(WRITERS);
}

/**
 * Whether to use the converter module in place of `wasm`. It is used if the caller has supplied
 * `pixelrelic.wasm`, since such a caller may be unable to import the embedded modules.
 */
function converterReplaces(wasm: Wasm<object>): boolean {
  return hasChosenSource(CONVERTER) && !hasChosenSource(wasm) && !wasm.module;
}
