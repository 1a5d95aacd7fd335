import { asBytes, readWhole } from "../source.ts";
import type { Source, WasmSource } from "../types.ts";
import { type Packed, unpack } from "./unpack.ts";

/** @internal */
export interface WasmModule {
  name: "lean" | "decoders" | "writers";
  /** The name of a custom section that only this build has. */
  stamp: string;
  /** What wasm-bindgen generated: the module's imports, and the classes that call it. */
  glue: { __wbg_set_wasm(exports: WebAssembly.Exports): void };
  embedded(): Promise<{ default: Packed }>;
}

const chosen: Partial<Record<WasmModule["name"], WasmSource>> = {};
const loading: Partial<Record<WasmModule["name"], Promise<void>>> = {};

/**
 * Says where the WebAssembly comes from. Few need this: by default it comes inside the package's
 * own scripts. It is for a service worker, which cannot `import()`, or for a runtime that takes only
 * compiled modules.
 *
 * Nothing is loaded until it is needed. Once it has been, further calls have no effect.
 *
 * @example
 * setWasmSource("/static/pixelrelic.wasm");
 * setWasmSource("/static/writers.wasm", "writers"); // only for `encode`
 *
 * @throws {TypeError} If `source` is not an address, bytes or a `WebAssembly.Module`.
 */
export function setWasmSource(
  source: WasmSource,
  module: "decoders" | "writers" = "decoders",
): void {
  if (module !== "decoders" && module !== "writers") {
    throw new RangeError('module must be "decoders" or "writers"');
  }
  const isAddress = typeof source === "string" || source instanceof URL;
  if (!isAddress && !asBytes(source) && !(source instanceof WebAssembly.Module)) {
    throw new TypeError("setWasmSource takes an address, bytes or a WebAssembly.Module");
  }
  chosen[module] = source;
}

/** @internal */
export function hasChosenSource(name: WasmModule["name"]): boolean {
  return name in chosen;
}

/**
 * Loads a module on first use. A load that failed is tried again by the next call.
 * @internal
 */
export function loadWasm(module: WasmModule): Promise<void> {
  const loaded =
    loading[module.name] ??
    instantiate(module).catch((cause: unknown) => {
      loading[module.name] = undefined;
      const reason = cause instanceof Error ? cause.message : cause;
      throw new Error(`pixelrelic's WebAssembly could not be loaded: ${reason}`, { cause });
    });
  loading[module.name] = loaded;
  return loaded;
}

async function instantiate({ name, stamp, glue, embedded }: WasmModule): Promise<void> {
  const source = chosen[name];
  const module = await (source === undefined
    ? WebAssembly.compile(await unpack((await embedded()).default))
    : compile(source));
  // A stale copy could link, and then misread its arguments.
  if (WebAssembly.Module.customSections(module, stamp).length === 0) {
    const file = name === "writers" ? "writers.wasm" : "pixelrelic.wasm";
    throw new Error(`it is not the ${file} of this build of the package`);
  }
  const { exports } = await WebAssembly.instantiate(module, { "./bindings_bg.js": glue });
  glue.__wbg_set_wasm(exports);
  (exports.__wbindgen_start as () => void)();
}

/** From bytes, not from a stream, so that the server's MIME type does not matter. */
async function compile(source: WasmSource): Promise<WebAssembly.Module> {
  if (source instanceof WebAssembly.Module) return source;
  const found = typeof source === "string" ? await locate(source) : (source as Source);
  return WebAssembly.compile(await readWhole(found));
}

async function locate(address: string): Promise<Source> {
  return address.startsWith("file:") ? new URL(address) : fetch(address);
}
