import init from "./generated/bindings.js";

let loading: Promise<unknown> | undefined;

/** Loads the wasm on first use. A load that failed is tried again by the next call. */
export function loadWasm(): Promise<unknown> {
  loading ??= instantiate().catch((error: unknown) => {
    loading = undefined;
    throw error;
  });
  return loading;
}

async function instantiate(): Promise<unknown> {
  const { default: base64 } = await import("./generated/module.js");
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = text.charCodeAt(index);
  return init({ module_or_path: bytes });
}
