// The query of the page's address, which names the files to open.

import type { Entry } from "../files/entry.ts";
import type { RemoteFile } from "../sources/address.ts";
import { DEMOS } from "./demos.ts";

/** Has the fonts' missing subfonts fetched too, since a font may have too many to list. */
export const SUBFONTS_LINK = "subfonts=fetch";
const OWN_PARAMETERS = ["url", "sample", "subfonts"];

/** Like `URLSearchParams`, but leaves legible the few characters that need no escape. */
export function formatParameters(parameters: [name: string, value: string][]): string {
  return `${new URLSearchParams(parameters)}`.replace(/%(2C|2F|3A)/g, decodeURIComponent);
}

/** A sample is named for its first file. An unknown name gives no files. */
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

/** The query that opens those of the entries that have a link. It keeps the host's parameters of `oldQuery`. */
export function formatQuery(entries: readonly Entry[], oldQuery: string): string {
  const foreign = oldQuery
    .slice(1)
    .split("&")
    .filter((part) => !OWN_PARAMETERS.includes(part.split("=")[0] ?? ""));
  const links = new Set(entries.map(({ link }) => link));
  return [...foreign, ...links].filter(Boolean).join("&");
}
