// An HTTP server for the viewer and the input files, for one user of this machine.

import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createReadStream, readdirSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { pipeline } from "node:stream/promises";
import { HANDOVER } from "../../www/shared/handover.ts";
import { packageFile } from "../package-file.ts";
import { Handover, type Offers } from "./handover.ts";

type ContentFactory = () => Iterable<Uint8Array | string> | AsyncIterable<Uint8Array | string>;

const LOOPBACK = "127.0.0.1";
/** The host names that are answered. Any other may be a DNS rebinding attack. */
const OWN_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/;
const FILES = "files";
const TYPES: Record<string, string> = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
};
const HEADERS = {
  "cache-control": "no-store",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
};

/** Starts the server and returns its URL. The random path keeps other users and web pages out. */
export async function serve(offers: Offers | undefined, port: number): Promise<string> {
  const root = `/${randomBytes(12).toString("hex")}/`;
  // A requested name is only looked up in this map. It never becomes a file system path.
  const contents = new Map(site(offers ? FILES : ""));

  const server = createServer(({ method, url = "", headers }, response) => {
    const [path = ""] = url.split("?");
    const name = path.slice(root.length) || "index.html";
    const content = path.startsWith(root) && (name === FILES ? offers : contents.get(name));
    if (!OWN_HOST.test(headers.host ?? "")) response.writeHead(403).end();
    else if (method !== "GET" && method !== "HEAD") response.writeHead(405).end();
    else if (!content) response.writeHead(404).end();
    else {
      const type = TYPES[extname(name)] ?? "application/octet-stream";
      response.writeHead(200, { ...HEADERS, "content-type": type });
      if (method === "HEAD") return void response.end();
      const sent =
        typeof content === "function"
          ? pipeline(content(), response)
          : new Handover(content, response).run();
      // Sending fails if the page is closed meanwhile.
      sent.catch(() => response.destroy());
    }
  });
  await once(server.listen(port, LOOPBACK), "listening");
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}${root}`;
}

/**
 * Yields the viewer's files by name. `handover` is the URL from which the viewer fetches the input
 * files, or empty if there are none.
 */
function* site(handover: string): Generator<[string, ContentFactory]> {
  const folder = packageFile("site/");
  for (const name of filesIn(folder)) yield [name, () => createReadStream(new URL(name, folder))];
  // Remove the web app manifest, since an installed app would stop working when the command ends.
  const page = readFileSync(new URL("index.html", folder), "utf8")
    .replace(/<link rel="manifest".*?>/, "")
    .replace("</head>", `<meta name="${HANDOVER}" content="${handover}"></head>`);
  yield ["index.html", () => [page]];
}

/**
 * Lists a folder recursively. It recurses itself, since Node 20.0 ignores the `recursive` option of
 * `readdirSync`.
 */
function filesIn(folder: URL): string[] {
  return readdirSync(folder).flatMap((name) =>
    statSync(new URL(name, folder)).isDirectory()
      ? filesIn(new URL(`${name}/`, folder)).map((inner) => `${name}/${inner}`)
      : [name],
  );
}
