import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";

/** @type {Record<string, string>} */
export const TYPES = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".svg": "image/svg+xml",
};

/** A free port that only this machine can reach. */
export const LOOPBACK = { host: "127.0.0.1", port: 0 };

/**
 * The headers of a site with a strict Content-Security-Policy. The policy also allows
 * `wasm-unsafe-eval`, which the package needs.
 */
export const STRICT = {
  "content-security-policy": "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'",
};

/**
 * Starts a plain file server, and returns an object like Vite's server. The server knows only a few
 * MIME types, and `.wasm` is not among them. `pages` holds extra content to serve, by path.
 * @param {string} folder
 * @param {{ base?: string, headers?: Record<string, string>, pages?: Record<string, string> }} [options]
 */
export async function serveFolder(folder, { base = "/", headers, pages = {} } = {}) {
  const server = createServer(({ url = "" }, response) => {
    const path = new URL(url, "http://host").pathname.replace(/\/$/, "/index.html");
    try {
      if (!path.startsWith(base)) throw new Error("outside the site");
      const name = path.slice(base.length);
      const content = pages[name] ?? readFileSync(join(folder, name));
      const type = TYPES[extname(name)] ?? "text/plain";
      response.writeHead(200, { "content-type": type, ...headers }).end(content);
    } catch {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(LOOPBACK), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return {
    resolvedUrls: { local: [`http://${LOOPBACK.host}:${port}${base}`] },
    close: () => server.close().closeAllConnections(),
  };
}
