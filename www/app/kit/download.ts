const REVOKE_AFTER_MS = 60_000;

/** Makes the browser save `content` as a file. */
export function download(content: Blob, name: string): void {
  // Always give the blob a MIME type, or a browser might add a file extension of its own.
  const href = URL.createObjectURL(
    content.slice(0, content.size, content.type || "application/octet-stream"),
  );
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), REVOKE_AFTER_MS);
}
