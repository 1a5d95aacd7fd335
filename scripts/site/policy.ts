// The site's Content-Security-Policy. It is put in the HTML, since a plain file server does not
// send the header.

import type { Plugin } from "vite";

const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "worker-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "manifest-src 'self'",
  // `?url=` may name any server.
  "connect-src http: https:",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

export function contentSecurityPolicy(): Plugin {
  return {
    name: "content-security-policy",
    // Apply the policy only to builds: the development server needs inline styles and a WebSocket.
    apply: "build",
    transformIndexHtml: (html) =>
      html.replace(
        /<meta charset.*?>/,
        `$&\n    <meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
      ),
  };
}
