// The ways in which a file reaches the page.

/** Calls `open` with the files, perhaps none, that are dropped on the page or chosen with `input`. */
export function onFiles(input: HTMLInputElement, open: (files: File[]) => void): void {
  const offer = (files: FileList | null | undefined) => open([...(files ?? [])]);
  input.addEventListener("change", () => {
    offer(input.files);
    // Otherwise choosing the same file again would do nothing.
    input.value = "";
  });

  const highlight = (isOn: boolean) => document.body.classList.toggle("dropping", isOn);
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    highlight(true);
  });
  addEventListener("dragleave", (event) => {
    if (!event.relatedTarget) highlight(false);
  });
  addEventListener("drop", (event) => {
    event.preventDefault();
    highlight(false);
    offer(event.dataTransfer?.files);
  });
}
