// Access to the APIs of the host (the browser or other JavaScript runtime), with fallbacks for
// hosts that lack some of them.

/**
 * The Node module that exports each of these globals. Jest's jsdom hides the globals from a test,
 * but the modules still have them.
 */
const NODE_MODULES = {
  DecompressionStream: "node:stream/web",
  TextDecoder: "node:util",
  TextEncoder: "node:util",
} as const;

/** Returns a global class, or else its copy in Node's built-in module. */
export function hostClass<Name extends keyof typeof NODE_MODULES>(
  name: Name,
): (typeof globalThis)[Name] {
  const module = NODE_MODULES[name];
  const found = globalThis[name] ?? Object(globalThis.process?.getBuiltinModule?.(module))[name];
  if (found) return found;
  throw new Error(`this host has no ${name}: set globalThis.${name}, in Node from "${module}"`);
}

/** Returns the name of a value's built-in class. Unlike `instanceof`, it works across realms. */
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
  // A `Request` has its own abort signal, which must keep working alongside `signal`.
  const own = typeof address === "string" ? undefined : address.signal;
  return fetch(address, { signal: (own && signal && AbortSignal.any?.([own, signal])) ?? signal });
}

/** Reads a blob with a `FileReader`, since an older jsdom's `Blob` has no `arrayBuffer`. */
export function readBlob(blob: Blob): Promise<ArrayBuffer> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as ArrayBuffer);
    reader.onerror = () => reject(reader.error);
    reader.readAsArrayBuffer(blob);
  });
}
