// The decoders come in two builds. The lean one lacks what few files need, and says when one does.

import { translate } from "../error.ts";
import { createGlue as createFullGlue, type Glue } from "../generated/decoders/glue.js";
import fullStamp from "../generated/decoders/stamp.js";
import { createGlue as createLeanGlue } from "../generated/lean/glue.js";
import leanStamp from "../generated/lean/stamp.js";
import { glueOf, noteTrap, type Wasm } from "./instance.ts";
import { hasChosenSource } from "./load.ts";

export type Decoders = Glue;

const LEAN: Wasm<Decoders> = {
  name: "lean",
  stamp: leanStamp,
  createGlue: createLeanGlue,
  embedded: () => import("../generated/lean/lean.js"),
};

const FULL: Wasm<Decoders> = {
  name: "decoders",
  stamp: fullStamp,
  createGlue: createFullGlue,
  embedded: () => import("../generated/decoders/decoders.js"),
};

type Work<Result> = (decoders: Decoders) => Result | Promise<Result>;

/** Runs `work` with the decoders at hand, and again with the full ones if those lack a part. */
export async function withDecoders<Result>(
  work: Work<Result>,
  load = loadDecoders,
): Promise<Result> {
  const decoders = await load();
  try {
    return await work(decoders);
  } catch (thrown) {
    if (Object(thrown).fault === "left-out") return withDecoders(work, () => glueOf(FULL));
    throw translate(noteTrap(decoders, thrown));
  }
}

/** The full build if it has loaded or `setWasmSource` has named it, and otherwise the lean one. */
export function loadDecoders(): Promise<Decoders> {
  return glueOf(FULL.module || (hasChosenSource("decoders") && !LEAN.module) ? FULL : LEAN);
}
