import init from "./generated/decoders/bindings.js";
import stamp from "./generated/decoders/stamp.js";
import { asBytes, readWhole } from "./source.ts";
import type { Source, WasmSource } from "./types.ts";

/** @internal */
export interface WasmModule {
  name: "decoders" | "writers";
  /** What the package exports it as. */
  file: string;
  /** The name of a custom section that only this build has. */
  stamp: string;
  init(from: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  /** The module in base64. */
  embedded(): Promise<{ default: string }>;
}

const DECODERS: WasmModule = {
  name: "decoders",
  file: "pixelrelic.wasm",
  stamp,
  init,
  embedded: () => import("./generated/decoders/decoders.js"),
};

const chosen: Partial<Record<WasmModule["name"], WasmSource>> = {};
const loading: Partial<Record<WasmModule["name"], Promise<unknown>>> = {};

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

/**
 * Loads a module on first use. A load that failed is tried again by the next call.
 * @internal
 */
export function loadWasm(module = DECODERS): Promise<unknown> {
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

async function instantiate({ name, file, stamp, init, embedded }: WasmModule): Promise<unknown> {
  const module = await compile(chosen[name] ?? fromBase64((await embedded()).default));
  // A stale copy could link, and then misread its arguments.
  if (WebAssembly.Module.customSections(module, stamp).length === 0) {
    throw new Error(`it is not the ${file} of this build of the package`);
  }
  return init({ module_or_path: module });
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

function fromBase64(base64: string): Uint8Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}
