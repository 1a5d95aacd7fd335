const REVOKE_AFTER_MS = 60_000;

export function download(content: Blob, name: string): void {
  // Without a type, a browser might choose an extension of its own.
  const href = URL.createObjectURL(
    content.slice(0, content.size, content.type || "application/octet-stream"),
  );
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), REVOKE_AFTER_MS);
}
