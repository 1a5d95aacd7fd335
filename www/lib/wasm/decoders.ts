// The decoders come in two builds. The lean one lacks the rare parts, and says when a file needs one.

import * as fullGlue from "../generated/decoders/bindings_bg.js";
import fullStamp from "../generated/decoders/stamp.js";
import * as leanGlue from "../generated/lean/bindings_bg.js";
import leanStamp from "../generated/lean/stamp.js";
import { hasChosenSource, loadWasm } from "./load.ts";

export type Decoders = typeof fullGlue;

/** The best build that has loaded. */
let loaded: Decoders | undefined;

/** Runs `work` with the decoders at hand, and again with the full ones if those lack a part. */
export async function withDecoders<Result>(
  work: (decoders: Decoders) => Result | Promise<Result>,
): Promise<Result> {
  const decoders = await loadDecoders();
  try {
    return await work(decoders);
  } catch (thrown) {
    if (Object(thrown).fault !== "left-out") throw thrown;
    return work(await loadFull());
  }
}

export async function loadDecoders(): Promise<Decoders> {
  return loaded ?? (hasChosenSource("decoders") ? loadFull() : loadLean());
}

async function loadLean(): Promise<Decoders> {
  const embedded = () => import("../generated/lean/lean.js");
  await loadWasm({ name: "lean", stamp: leanStamp, glue: leanGlue, embedded });
  loaded ??= leanGlue as Decoders;
  return loaded;
}

async function loadFull(): Promise<Decoders> {
  const embedded = () => import("../generated/decoders/decoders.js");
  await loadWasm({ name: "decoders", stamp: fullStamp, glue: fullGlue, embedded });
  loaded = fullGlue;
  return loaded;
}
