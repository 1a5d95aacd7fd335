// All library calls share one instance of each wasm module. The instance is replaced once it has
// trapped, or its memory has grown large.

import { translate } from "../error.ts";
import { loadModule, type WasmBuild } from "./load.ts";

/** One of the package's wasm modules, with its compiled code and current instance once loaded. */
export interface Wasm<Glue> extends WasmBuild {
  /** Creates wasm-bindgen's glue for one instance: its imports, and the classes that call it. */
  createGlue(): Glue;
  module?: WebAssembly.Module;
  instance?: Promise<Instance<Glue>>;
}

interface Instance<Glue> {
  glue: Glue;
  memory: WebAssembly.Memory;
}

/** An instance with more memory than this is replaced, since wasm memory never shrinks. */
const MAX_KEPT_BYTES = 64 << 20;

/**
 * The retired instances, by their glue objects. A retired instance finishes its running calls, but
 * takes no new ones.
 */
const retired = new WeakSet<object>();

/**
 * Returns the glue of a usable instance, loading the module on first use. After a failed load, the
 * next call tries again.
 */
export async function glueOf<Glue extends object>(wasm: Wasm<Glue>): Promise<Glue> {
  wasm.instance ??= instantiate(wasm).catch((cause: unknown) => {
    wasm.instance = undefined;
    const reason = cause instanceof Error ? cause.message : cause;
    throw new Error(`pixelrelic's WebAssembly could not be loaded: ${reason}`, { cause });
  });
  const { instance } = wasm;
  const { glue, memory } = await instance;
  if (!retired.has(glue) && memory.buffer.byteLength <= MAX_KEPT_BYTES) return glue;
  if (wasm.instance === instance) wasm.instance = undefined;
  return glueOf(wasm);
}

/**
 * Translates what a wasm call has thrown into the error to throw. After a trap, the instance is
 * retired, so it takes no new calls.
 */
export function failureOf(glue: object, thrown: unknown): unknown {
  if (thrown instanceof WebAssembly.RuntimeError) retired.add(glue);
  return translate(thrown);
}

/**
 * Frees a wasm object. That fails if a trap or an exception interrupted one of the object's calls,
 * and then the instance is retired, so it takes no new calls.
 */
export function release(glue: object, object: { free(): void }): void {
  try {
    object.free();
  } catch {
    retired.add(glue);
  }
}

async function instantiate<Glue extends object>(wasm: Wasm<Glue>): Promise<Instance<Glue>> {
  wasm.module ??= await loadModule(wasm);
  const glue = wasm.createGlue() as Glue & { __wbg_set_wasm(exports: object): void };
  const imports = { "./bindings_bg.js": glue as WebAssembly.ModuleImports };
  const { exports } = await WebAssembly.instantiate(wasm.module, imports);
  glue.__wbg_set_wasm(exports);
  (exports.__wbindgen_start as () => void)();
  return { glue, memory: exports.memory as WebAssembly.Memory };
}
