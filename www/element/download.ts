/** Short enough for any file system, with room for an extension. */
const MOST_NAME_LENGTH = 60;
const REVOKE_AFTER_MS = 60_000;

/** One part of a path that is safe anywhere, from text that may be anything. */
export function safeName(name: string): string {
  const plain = [...name.replace(/[\p{Cc}\p{Bidi_Control}<>:"/\\|?*]/gu, "_")];
  const trimmed = plain
    .slice(0, MOST_NAME_LENGTH)
    .join("")
    .replace(/^[. ]|[. ]$/g, "_");
  return trimmed.replace(/^(con|prn|aux|nul|com\d|lpt\d)?(?=\.|$)/i, "$&_");
}

/** Without an extension that names a format. Others, as in `latin1.7`, tell files apart. */
export function stemOf(name: string): string {
  return safeName(name.replace(/(?<=.)(\.(bit|pic|miff?|subfont|txt))?(\.(gz|bz2|xz))?$/i, ""));
}

export function download(content: Blob, name: string): void {
  // Without a type, a browser might choose an extension of its own.
  const href = URL.createObjectURL(
    content.slice(0, content.size, content.type || "application/octet-stream"),
  );
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), REVOKE_AFTER_MS);
}
