import type { Status } from "./status.ts";

interface CopyMessages {
  /** The message that is shown once the content is on the clipboard. */
  done: string;
  /** The cause that is shown if the browser refuses. */
  refused: string;
  /** The name of the file that the content is from. */
  subject?: string;
}

/** Safari allows the write only during the click or the key press, so the content is a promise. */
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
