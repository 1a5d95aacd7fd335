// Parses and formats the query of the page's URL, which names the files to open.

import type { Entry } from "../files/entry.ts";
import type { RemoteFile } from "../sources/address.ts";
import { DEMOS } from "./demos.ts";

/**
 * The query parameter that fetches all the open fonts' missing subfonts. There may be too many
 * subfonts to list each one's URL in the query.
 */
export const SUBFONTS_LINK = "subfonts=fetch";
const OWN_PARAMETERS = ["url", "sample", "subfonts"];

/** Like `URLSearchParams`, but leaves `,`, `/` and `:` unescaped, so that links are readable. */
export function formatParameters(parameters: [name: string, value: string][]): string {
  return `${new URLSearchParams(parameters)}`.replace(/%(2C|2F|3A)/g, decodeURIComponent);
}

/**
 * Returns the files of a demo in `DEMOS`, or none if the demo is unknown. `sample` is the name of
 * the demo's first file.
 */
export function sampleFiles(sample: string | null): RemoteFile[] {
  const names: readonly string[] = DEMOS.find(({ files }) => files[0] === sample)?.files ?? [];
  return names.map((name) => ({
    address: `samples/${name}`,
    credentials: "same-origin",
    link: `sample=${sample}`,
  }));
}

export function parseQuery(query: string): { files: RemoteFile[]; fetchesSubfonts: boolean } {
  const parameters = new URLSearchParams(query);
  const addressed = parameters
    .getAll("url")
    .filter(Boolean)
    .map(
      (address): RemoteFile => ({
        address,
        credentials: "omit",
        link: formatParameters([["url", address]]),
      }),
    );
  return {
    files: [...sampleFiles(parameters.get("sample")), ...addressed],
    fetchesSubfonts: parameters.get("subfonts") === "fetch",
  };
}

/**
 * Returns the URL query that reopens each of the `entries` that has a `link`. Parameters of
 * `oldQuery` that are not the viewer's own are kept.
 */
export function formatQuery(entries: readonly Entry[], oldQuery: string): string {
  const foreign = oldQuery
    .slice(1)
    .split("&")
    .filter((part) => !OWN_PARAMETERS.includes(part.split("=")[0] ?? ""));
  const links = new Set(entries.map(({ link }) => link));
  return [...foreign, ...links].filter(Boolean).join("&");
}
