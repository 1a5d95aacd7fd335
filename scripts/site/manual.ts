// Writes the README and the docs into the site as web pages, so that every copy of the viewer has
// its manual.

import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { Marked } from "marked";
import { gfmHeadingId } from "marked-gfm-heading-id";
import type { Plugin } from "vite";

const FOLDER = "manual";
const STYLE_SHEET = "manual.css";
/** Matches a link to a page or a picture in docs/, whether from the README or from another page. */
const DOCS_LINK = /^(?:docs\/)?([\w-]+\.(?:md|png))(#.*)?$/;

export function manual(): Plugin {
  let root = "";
  return {
    name: "manual",
    configResolved(config) {
      root = config.root;
    },
    configureServer({ middlewares }) {
      middlewares.use(`/${FOLDER}`, ({ url = "" }, response, next) => {
        const file = manualFiles(root).get(url.slice(1));
        if (url.endsWith(".css")) response.setHeader("content-type", "text/css");
        return file ? response.end(file) : next();
      });
    },
    generateBundle() {
      for (const [name, source] of manualFiles(root))
        this.emitFile({ type: "asset", fileName: `${FOLDER}/${name}`, source });
    },
  };
}

function manualFiles(root: string): Map<string, string | Uint8Array> {
  const files = new Map<string, string | Uint8Array>();
  files.set(STYLE_SHEET, readFileSync(join(root, "scripts", "site", STYLE_SHEET)));
  files.set("index.html", pageOf(readFileSync(join(root, "README.md"), "utf8")));
  for (const name of readdirSync(join(root, "docs"))) {
    const content = readFileSync(join(root, "docs", name));
    if (name.endsWith(".md")) files.set(`${basename(name, ".md")}.html`, pageOf(`${content}`));
    else files.set(name, content);
  }
  return files;
}

function pageOf(markdown: string): string {
  const marked = new Marked(gfmHeadingId(), {
    walkTokens(token) {
      if (token.type !== "link" && token.type !== "image") return;
      const [, name, fragment = ""] = token.href.match(DOCS_LINK) ?? [];
      if (name) token.href = name.replace(/\.md$/, ".html") + fragment;
      // The repository's other files are not in the site, so a link to one becomes plain text.
      else if (!/^(#|https?:)/.test(token.href)) token.type = "text";
    },
  });
  // A table or a code block may scroll sideways, so it must be focusable with the keyboard.
  const body = marked
    .parse(markdown, { async: false })
    .replace(/<(table|pre)>/g, '<$1 tabindex="0">');
  const title = body.match(/<h1.*?>(.*?)<\/h1>/)?.[1]?.replace(/<.*?>/g, "");
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="../icon-192.png">
<link rel="stylesheet" href="${STYLE_SHEET}">
<nav><a href="../">Open the viewer</a> <a href="index.html#documentation">Contents</a></nav>
<main>
${body}</main>
</html>
`;
}
