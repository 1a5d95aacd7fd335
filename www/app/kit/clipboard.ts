import type { Status } from "./status.ts";

interface CopyMessages {
  /** The message that is shown once the content is on the clipboard. */
  done: string;
  /** The error message that is shown if the browser refuses. */
  refused: string;
  /** The name of the file that the content is from. */
  subject?: string;
}

/**
 * Copies `content` to the clipboard, and reports the result. `content` is a promise because Safari
 * allows the write to start only during the click or key press.
 */
export function copyToClipboard(
  status: Status,
  type: "image/png" | "text/plain",
  content: Promise<BlobPart>,
  { done, refused, subject }: CopyMessages,
): void {
  const copy = async () => {
    try {
      const blob = content.then((part) => new Blob([part], { type }));
      await navigator.clipboard.write([new ClipboardItem({ [type]: blob })]);
    } catch {
      throw new Error(refused);
    }
    status.say({ text: done });
  };
  status.run("Copying", copy, { subject });
}
