import init from "./generated/bindings.js";
import STAMP from "./generated/stamp.js";
import { asBytes, readWhole } from "./source.ts";
import type { Source, WasmSource } from "./types.ts";

let chosen: WasmSource | undefined;
let loading: Promise<unknown> | undefined;

/**
 * Says where the WebAssembly comes from. Few need this: by default it comes inside the package's
 * own scripts. It is for a service worker, which cannot `import()`, or for a runtime that takes only
 * compiled modules.
 *
 * Nothing is loaded until it is needed. Once it has been, further calls have no effect.
 *
 * @example
 * setWasmSource("/static/pixelrelic.wasm");
 *
 * @throws {TypeError} If `source` is not an address, bytes or a `WebAssembly.Module`.
 */
export function setWasmSource(source: WasmSource): void {
  const isAddress = typeof source === "string" || source instanceof URL;
  if (!isAddress && !asBytes(source) && !(source instanceof WebAssembly.Module)) {
    throw new TypeError("setWasmSource takes an address, bytes or a WebAssembly.Module");
  }
  chosen = source;
}

/** Loads the wasm on first use. A load that failed is tried again by the next call. */
export function loadWasm(): Promise<unknown> {
  loading ??= instantiate(chosen).catch((cause: unknown) => {
    loading = undefined;
    const reason = cause instanceof Error ? cause.message : cause;
    throw new Error(`pixelrelic's WebAssembly could not be loaded: ${reason}`, { cause });
  });
  return loading;
}

async function instantiate(source: WasmSource | undefined): Promise<unknown> {
  const module = await compile(source ?? (await embedded()));
  // A stale copy could link, and then misread its arguments.
  if (WebAssembly.Module.customSections(module, STAMP).length === 0) {
    throw new Error("it is not the pixelrelic.wasm of this build of the package");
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

async function embedded(): Promise<Uint8Array> {
  const { default: base64 } = await import("./generated/module.js");
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}
