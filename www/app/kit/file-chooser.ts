/** Opens the browser's dialog. If it is cancelled, `receive` is not called. */
export function askForFiles(
  options: { multiple?: boolean; webkitdirectory?: boolean },
  receive: (files: File[]) => void,
): void {
  // In the document, since Safari drops the events of a loose input.
  document.querySelector("input[type=file]")?.remove();
  const input = document.body.appendChild(document.createElement("input"));
  Object.assign(input, { type: "file", hidden: true, ...options });
  input.onchange = () => receive([...(input.files ?? [])]);
  input.click();
}
