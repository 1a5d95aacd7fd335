// What the package needs of its host beyond the language itself.

/** Jest's jsdom hides these globals from a test, though Node's modules still have them. */
const NODE_MODULES = {
  DecompressionStream: "node:stream/web",
  TextDecoder: "node:util",
  TextEncoder: "node:util",
} as const;

export function hostClass<Name extends keyof typeof NODE_MODULES>(
  name: Name,
): (typeof globalThis)[Name] {
  const module = NODE_MODULES[name];
  const found = globalThis[name] ?? Object(globalThis.process?.getBuiltinModule?.(module))[name];
  if (found) return found;
  throw new Error(`this host has no ${name}: set globalThis.${name}, in Node from "${module}"`);
}

/** The name of a value's built-in class. Unlike `instanceof`, it holds for a value from another realm. */
export function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

export function isUrl(value: unknown): value is URL {
  return classOf(value) === "URL";
}

export function fetchAddress(address: string | Request, signal?: AbortSignal): Promise<Response> {
  if (typeof fetch !== "function") {
    throw new Error(
      `this host has no fetch: pass the bytes of ${address}, or set globalThis.fetch`,
    );
  }
  // A request keeps its own signal too.
  const own = typeof address === "string" ? undefined : address.signal;
  return fetch(address, { signal: (own && signal && AbortSignal.any?.([own, signal])) ?? signal });
}

/** The `Blob` of an older jsdom can be read only with a `FileReader`. */
export function readBlob(blob: Blob): Promise<ArrayBuffer> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as ArrayBuffer);
    reader.onerror = () => reject(reader.error);
    reader.readAsArrayBuffer(blob);
  });
}
