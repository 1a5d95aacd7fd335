import { download } from "../kit/download.ts";
import type { Message, Status, Task, TaskOptions } from "../kit/status.ts";

/** A file to download, and the message to show afterwards. */
export interface Saved {
  content: Blob;
  name: string;
  message?: Message;
}

/** Shows progress while `write` runs, and then downloads its result, unless the user cancelled. */
export function deliver(
  status: Status,
  label: string,
  write: (task: Task) => Promise<Saved>,
  options?: TaskOptions,
): void {
  const work = async (task: Task) => {
    const { content, name, message } = await write(task);
    task.signal.throwIfAborted();
    download(content, name);
    if (message) status.say(message);
  };
  status.run(label, work, options);
}
