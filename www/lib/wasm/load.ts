import { classOf, fetchAddress, isUrl } from "../host.ts";
import { asBytes } from "../reader.ts";
import { readWhole } from "../source.ts";
import type { Source, WasmSource } from "../types.ts";
import { type Packed, unpack } from "./unpack.ts";

const FILES = { decoders: "pixelrelic.wasm", writers: "writers.wasm" } as const;

type WasmFileName = "pixelrelic.wasm" | "writers.wasm";

/** @internal */
export interface WasmBuild {
  /** The name of the module's `.wasm` file. Undefined if the package does not export one. */
  file?: WasmFileName;
  /**
   * The name of a wasm custom section that only this build has. It is used to detect a `.wasm` file
   * from another build.
   */
  stamp: string;
  embedded(): Promise<{ default: Packed }>;
}

/** The sources that `setWasmSource` has been given. */
const chosen: Partial<Record<WasmFileName, WasmSource>> = {};

/**
 * Sets where the WebAssembly is loaded from. This is rarely needed, since by default it is embedded
 * in the package's scripts. Use it in a service worker, which cannot `import()`, or in a runtime
 * that accepts only compiled modules.
 *
 * `module` says which file `source` is: `"decoders"` (the default) for `pixelrelic.wasm`, or
 * `"writers"` for `writers.wasm`. The file must come from the same build of the package.
 *
 * A module is loaded when it is first needed. After that, setting its source has no effect.
 *
 * @example
 * setWasmSource("/static/pixelrelic.wasm"); // serves every function
 * setWasmSource("/static/writers.wasm", "writers"); // smaller, for `encode` and `toPng` alone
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
  const isAddress = typeof source === "string" || isUrl(source);
  if (!isAddress && !asBytes(source) && !isModule(source)) {
    throw new TypeError("setWasmSource takes an address, bytes or a WebAssembly.Module");
  }
  chosen[FILES[module]] = source;
}

/** @internal */
export function hasChosenSource({ file }: WasmBuild): boolean {
  return file !== undefined && file in chosen;
}

/** @internal */
export async function loadModule({
  file,
  stamp,
  embedded,
}: WasmBuild): Promise<WebAssembly.Module> {
  const source = file && chosen[file];
  const module = await (source === undefined
    ? compile(await unpack((await embedded().catch(explainImport)).default))
    : moduleFrom(source));
  // Check the build stamp, since a `.wasm` file from another build could link successfully and then
  // misread its arguments.
  if (WebAssembly.Module.customSections(module, stamp).length === 0) {
    throw new Error(`it is not the ${file ?? "module"} of this build of the package`);
  }
  return module;
}

function isModule(source: WasmSource): boolean {
  return classOf(source) === "WebAssembly.Module";
}

/** Compiles from bytes and not from a stream, so that the server's MIME type does not matter. */
async function moduleFrom(source: WasmSource): Promise<WebAssembly.Module> {
  if (isModule(source)) return source;
  const found = typeof source === "string" ? await locate(source) : (source as Source);
  return compile(await readWhole(found));
}

async function compile(bytes: Uint8Array<ArrayBuffer>): Promise<WebAssembly.Module> {
  try {
    return await WebAssembly.compile(bytes);
  } catch (cause) {
    if (!WebAssembly.validate(bytes)) throw cause;
    const advice =
      "give setWasmSource a compiled WebAssembly.Module, or on a page allow 'wasm-unsafe-eval'";
    throw new Error(`this host does not let it be compiled: ${advice}`, { cause });
  }
}

async function locate(address: string): Promise<Source> {
  return address.startsWith("file:") ? new URL(address) : fetchAddress(address);
}

function explainImport(cause: unknown): never {
  if (!("ServiceWorkerGlobalScope" in globalThis)) throw cause;
  throw new Error("a service worker cannot import() it: call setWasmSource first", { cause });
}
