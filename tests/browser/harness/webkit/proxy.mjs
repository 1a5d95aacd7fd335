// WebDriver does not report a page's requests or errors. So WebKit sends its requests through this
// proxy, which adds an error-reporting script to every page and worker.

import { once } from "node:events";
import { createServer, request } from "node:http";
import { text } from "node:stream/consumers";
import { LOOPBACK } from "../../../../scripts/site/serve-folder.mjs";

/**
 * The proxy itself serves this path on any origin: GET returns the script, and POST takes a report.
 */
const REPORTER_PATH = "/error-reporter.js";
const REPORTER = `(${reportErrors})("${REPORTER_PATH}");\n`;

/**
 * Runs in the page or worker. A report is synchronous, so that none is lost when the page is left.
 */
function reportErrors(path) {
  const report = (error) => {
    const request = new XMLHttpRequest();
    request.open("POST", path, false);
    request.send(`${error}`);
  };
  // The element fires `error` events of its own, which do not bubble up to here.
  addEventListener("error", ({ message }) => report(message));
  addEventListener("unhandledrejection", ({ reason }) => report(reason?.message ?? reason));
  addEventListener("securitypolicyviolation", (event) => report(event.effectiveDirective));
}

/** How the reporter is added to a response, by the request's `Sec-Fetch-Dest`. */
const INJECTORS = {
  document: (html) =>
    html.replace(/^(<!doctype html>)?/i, `$&<script src="${REPORTER_PATH}"></script>`),
  worker: (script) => REPORTER + script,
};

export async function startProxy({ onError, onRequest }) {
  const server = createServer(async (incoming, response) => {
    const { method, url, headers } = incoming;
    const { hostname, pathname } = new URL(url);
    if (pathname === REPORTER_PATH) {
      if (method === "POST") onError(await text(incoming));
      return response.writeHead(200, { "content-type": "text/javascript" }).end(REPORTER);
    }
    onRequest(method, url);
    // Block service workers, as in the other browsers: they would carry one test's files into the
    // next.
    if (hostname !== LOOPBACK.host || "service-worker" in headers) response.writeHead(403).end();
    else forward(incoming, response);
  });
  server.on("connect", ({ method, url }, socket) => {
    onRequest(method, url);
    socket.destroy();
  });
  await once(server.listen(LOOPBACK), "listening");
  return {
    address: `${LOOPBACK.host}:${server.address().port}`,
    close: () => server.close().closeAllConnections(),
  };
}

function forward(incoming, response) {
  const { method, url, headers } = incoming;
  const inject = INJECTORS[headers["sec-fetch-dest"]];
  const fail = () => response.destroy();
  const outgoing = request(url, { method, headers }, (answer) => {
    if (inject) delete answer.headers["content-length"];
    response.writeHead(answer.statusCode, answer.headers).flushHeaders();
    if (inject) text(answer).then((body) => response.end(inject(body)), fail);
    else answer.on("error", fail).pipe(response);
  });
  response.on("close", () => outgoing.destroy());
  incoming.pipe(outgoing.on("error", fail));
}
