// The decoders come in two builds. The lean one lacks what few files need, and says when one does.

import { translate } from "../error.ts";
import { createGlue, type Glue } from "../generated/decoders/glue.js";
import fullStamp from "../generated/decoders/stamp.js";
import leanStamp from "../generated/lean/stamp.js";
import { glueOf, noteTrap, type Wasm } from "./instance.ts";
import { hasChosenSource } from "./load.ts";

/** What both builds have. */
export type Decoders = Omit<Glue, "Converter"> & { isLean?: true };

/** What the lean build throws, to have the full one take over. */
export const LEFT_OUT = { fault: "left-out" };

const LEAN: Wasm<Decoders> = {
  name: "lean",
  stamp: leanStamp,
  // Its own glue is a part of the full build's, which a test makes sure of.
  createGlue: () => ({ ...createGlue(), isLean: true }),
  embedded: () => import("../generated/lean/lean.js"),
};

const FULL: Wasm<Glue> = {
  name: "decoders",
  stamp: fullStamp,
  createGlue,
  embedded: () => import("../generated/decoders/decoders.js"),
};

type Work<Result> = (decoders: Decoders) => Result | Promise<Result>;

/** Runs `work` with the decoders at hand, and again with the full ones if those lack a part. */
export async function withDecoders<Result>(work: Work<Result>, needsFull = false): Promise<Result> {
  const decoders = await loadDecoders(needsFull);
  try {
    return await work(decoders);
  } catch (thrown) {
    if (Object(thrown).fault === LEFT_OUT.fault) return withDecoders(work, true);
    throw translate(noteTrap(decoders, thrown));
  }
}

/** The full build if that is needed, has loaded or was named by `setWasmSource`. Otherwise the lean one. */
export function loadDecoders(needsFull: boolean): Promise<Decoders> {
  const isFull = needsFull || FULL.module || (hasChosenSource("decoders") && !LEAN.module);
  return glueOf<Decoders>(isFull ? FULL : LEAN);
}
