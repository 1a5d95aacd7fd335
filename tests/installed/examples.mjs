// Takes examples out of the docs, and serves the pages that they make.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { serveFolder } from "../../scripts/site/serve-folder.mjs";
import { root } from "../support.mjs";

export function examples(page, language) {
  const text = readFileSync(join(root, page), "utf8");
  const blocks = [...text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms"))];
  assert.ok(blocks.length > 0, `${page} has no ${language} example`);
  return blocks.map(([, code]) => code);
}

export async function openServed({ open, cleanup }, folder, options, query) {
  const server = await serveFolder(folder, options);
  cleanup.after(server.close);
  return open({ url: server.resolvedUrls.local[0], query });
}
