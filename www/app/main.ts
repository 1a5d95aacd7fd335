// The viewer: which file and frame are open, and what each event does to that.

import { counted } from "../element/wording.ts";
import type { FileInfo, FrameInfo } from "../lib/index.ts";
import { Decoder } from "./decoder.ts";
import type { Reply } from "./messages.ts";
import { onFiles } from "./opening.ts";
import * as page from "./page.ts";

interface Shown {
  file: File;
  frame: number;
  /** That of the picture, once it is shown. */
  header?: FrameInfo;
  /** Arrives after the first picture. */
  info?: FileInfo;
}

let shown: Shown | undefined;
const decoder = new Decoder((reply) => shown && receive(shown, reply));

onFiles(page.controls.input, ([file, ...others]) => {
  if (!file) return;
  page.showNewFile(file);
  show({ file, frame: 0 });
  if (others.length > 0) {
    page.showNotice(
      "note",
      `one file opens at a time; ${counted(others.length, "other")} left out`,
    );
  }
});
for (const button of page.controls.choosers) {
  button.addEventListener("click", () => page.controls.input.click());
}
page.controls.previous.addEventListener("click", () => step(-1));
page.controls.next.addEventListener("click", () => step(1));

function step(distance: number): void {
  if (!shown?.info) return;
  const count = shown.info.frames.length;
  show({ ...shown, frame: (shown.frame + distance + count) % count, header: undefined });
}

function show(next: Shown): void {
  shown = next;
  page.showWorking();
  if (next.info) page.showPosition(next.frame, next.info);
  decoder.request({ file: next.file, frame: next.frame, inspect: !next.info });
}

function receive(current: Shown, reply: Reply): void {
  switch (reply.kind) {
    case "progress":
      page.showProgress(reply.fraction);
      break;
    case "frame":
      current.header = reply.frame.info;
      page.showPicture(reply.frame, current.file.name);
      page.showSummary(current.file, current.info?.format ?? reply.frame.format, current.header);
      page.showHeader(current.header);
      break;
    case "file":
      current.info = reply.info;
      page.showPosition(current.frame, reply.info);
      // The start of a file does not always tell its format.
      if (current.header) page.showSummary(current.file, reply.info.format, current.header);
      break;
    case "failure":
      page.showNotice("failure", reply.message);
      break;
    case "done":
      if (!current.header) showHeaderAlone(current);
      page.showIdle();
      break;
  }
}

function showHeaderAlone({ file, frame, info }: Shown): void {
  page.hidePicture();
  const header = info?.font ?? info?.frames[frame];
  if (!info || !header) return;
  page.showSummary(file, info.format, header);
  page.showHeader(header);
  if (info.font) page.showFontNotices(info.warnings);
}
