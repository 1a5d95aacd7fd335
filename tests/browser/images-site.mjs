// A static site whose page loads `pixelrelic/images`, and helpers that inspect its images.

import { readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { TYPES } from "../../scripts/site/serve-folder.mjs";
import { root } from "../support.mjs";
import { listen } from "./support.mjs";

const POLICY = "default-src 'self' blob:; script-src 'self' 'wasm-unsafe-eval'";

export const SCRIPT = '<script type="module" src="/dist/images.js"></script>';

/** Records each image's events and what is written to the console. */
const HELPERS = `
  window.warned = [];
  console.warn = (...parts) => warned.push(parts.join(" "));
  window.events = [];
  for (const type of ["load", "error"])
    document.addEventListener(type, ({ target }) => target.id && events.push(target.id + " " + type), true);
  window.byId = (id) => document.getElementById(id);`;

/**
 * Serves a page with this body, and `files`, each as bytes or as a request handler. Any other path
 * is looked up in the checkout. `requested` lists the paths that have been asked for.
 */
export async function serveSite(cleanup, body, files = {}, policy = POLICY) {
  const pages = {
    "helpers.js": HELPERS,
    "index.html": `<!doctype html><title>Test</title><link rel="icon" href="helpers.js">
      <script src="helpers.js"></script><body>${body}`,
    ...files,
  };
  const requested = [];
  const origin = await listen(cleanup, (request, response) => {
    const name = new URL(request.url, origin).pathname.replace(/\/$/, "/index.html").slice(1);
    requested.push(name);
    if (typeof pages[name] === "function") return pages[name](request, response);
    const headers = { "content-type": TYPES[extname(name)] ?? "application/octet-stream" };
    if (name === "index.html") headers["content-security-policy"] = policy;
    try {
      const content = pages[name] ?? readFileSync(join(root, name));
      response.writeHead(200, headers).end(content);
    } catch {
      response.writeHead(404).end();
    }
  });
  return { url: `${origin}/`, requested };
}

export function hasWidth(page, id, width) {
  const isShown = ([id, width]) => byId(id).complete && byId(id).naturalWidth === width;
  return page.waitForFunction(isShown, [id, width]);
}

export function pixelsOfImage(page, id) {
  return page.evaluate((id) => {
    const { naturalWidth: width, naturalHeight: height } = byId(id);
    const context = new OffscreenCanvas(width, height).getContext("2d");
    context.drawImage(byId(id), 0, 0);
    return { width, height, data: [...context.getImageData(0, 0, width, height).data] };
  }, id);
}

/** Returns whether a `blob:` URL is still valid. */
export function isHeld(page, address) {
  return page.evaluate(
    (address) =>
      fetch(address).then(
        () => true,
        () => false,
      ),
    address,
  );
}
