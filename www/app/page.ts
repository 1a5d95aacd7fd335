// Everything that writes to the page.

import { element } from "../element/dom.ts";
import { headerPanel } from "../element/header-panel.ts";
import { PictureView } from "../element/picture-view.ts";
import { counted, FORMAT_NAMES, sentence } from "../element/wording.ts";
import type { FileInfo, Font, Format, FrameInfo, Warning } from "../lib/index.ts";
import type { DecodedFrame } from "./messages.ts";

export const controls = {
  input: find("file", HTMLInputElement),
  previous: find("previous", HTMLButtonElement),
  next: find("next", HTMLButtonElement),
  choosers: document.querySelectorAll("button.choose"),
};

const viewer = find("viewer", HTMLElement);
const notices = find("notices", HTMLElement);
const panel = find("panel", HTMLElement);
const progress = find("progress", HTMLProgressElement);
const stepper = find("stepper", HTMLElement);
const summary = find("summary", HTMLElement);
const view = new PictureView(find("stage", HTMLElement), find("picture", HTMLCanvasElement));

export function showNewFile({ name }: File): void {
  document.title = `${name} – pixelrelic`;
  find("name", HTMLElement).textContent = name;
  find("welcome", HTMLElement).hidden = true;
  viewer.hidden = false;
  stepper.hidden = true;
  panel.hidden = true;
  summary.textContent = "";
  view.clear();
}

export function showWorking(): void {
  notices.replaceChildren();
  viewer.ariaBusy = "true";
  progress.removeAttribute("value");
}

export function showProgress(fraction: number): void {
  progress.value = fraction;
}

export function showIdle(): void {
  viewer.ariaBusy = "false";
}

export function showPicture({ pixels, reduction, warnings }: DecodedFrame, label: string): void {
  view.show(pixels, label);
  for (const { message } of warnings) showNotice("warning", message);
  if (reduction > 1)
    showNotice("note", `this picture is large, so it is shown at 1/${reduction} of its size`);
}

export function hidePicture(): void {
  view.clear();
}

export function showNotice(kind: "failure" | "warning" | "note", message: string): void {
  notices.append(element("p", kind, sentence(message)));
}

/** Having no picture is no failure in a font. */
export function showFontNotices(warnings: Warning[]): void {
  notices.replaceChildren();
  showNotice("note", "a font has no picture of its own; open one of the subfonts that it lists");
  for (const { message } of warnings) showNotice("warning", message);
}

export function showSummary(
  file: File,
  format: Format | undefined,
  header: FrameInfo | Font,
): void {
  const extent =
    "ranges" in header
      ? counted(header.ranges.length, "range")
      : header.width > 0 && `${header.width} × ${header.height}`;
  const facts = [format && FORMAT_NAMES[format], extent, counted(file.size, "byte")];
  summary.textContent = facts.filter(Boolean).join(" · ");
}

export function showHeader(header: FrameInfo | Font): void {
  panel.replaceChildren(...headerPanel(header));
  panel.hidden = false;
}

export function showPosition(index: number, { frames }: FileInfo): void {
  stepper.hidden = frames.length < 2;
  find("position", HTMLElement).textContent = `Frame ${index + 1} of ${frames.length}`;
}

function find<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`index.html has no ${kind.name} #${id}`);
  return found;
}
