/** Opens the browser's file chooser. If the user cancels, `receive` is not called. */
export function askForFiles(
  options: { multiple?: boolean; webkitdirectory?: boolean },
  receive: (files: File[]) => void,
): void {
  // The input must be in the document, since Safari drops the events of a detached input.
  document.querySelector("input[type=file]")?.remove();
  const input = document.body.appendChild(document.createElement("input"));
  Object.assign(input, { type: "file", hidden: true, ...options });
  input.onchange = () => receive([...(input.files ?? [])]);
  input.click();
}
