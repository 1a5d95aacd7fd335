// The commands that save or copy the displayed picture.

import type { ViewOptions } from "../../engine/open-file.ts";
import { EXTENSIONS, safeName, stemOf } from "../../shared/names.ts";
import { sentence } from "../../shared/wording.ts";
import { copyToClipboard } from "../kit/clipboard.ts";
import type { Message } from "../kit/status.ts";
import { Remote } from "../rpc/remote.ts";
import { channelsOf, currentChannel } from "../viewer/channels.ts";
import type { ViewerModel } from "../viewer/viewer-model.ts";
import type { SaveContext } from "./context.ts";
import { deliver } from "./deliver.ts";
import type { Converter } from "./dialog/service.ts";

const WRITING = "Writing the PNG";
const NO_PICTURE = { text: "There is no picture to save." };

/** Saves the displayed frame or channel as a PNG. Without a picture, saves a font's sample text. */
export function savePng(context: SaveContext): void {
  const { status, current, analysis } = context;
  const model = current.value?.model;
  const view = model?.shown.value?.view;
  const png = context.png(true);
  if (!model || !view || !png) {
    saveText(context);
    return;
  }
  const name = pictureStem(model, view) + EXTENSIONS.png;
  const isAltered = analysis.loaded.value?.isAltering.value;
  const messageFor = (losses: string[]): Message | undefined => {
    const isDisplayed = () => current.value?.model === model;
    if (losses.length > 0) {
      const text = [`Saved ${name}, but not exactly.`, ...losses.map(sentence)].join(" ");
      // Dismiss the message when the user leaves the file. If they have left it already, keep the
      // message, so that they still see it.
      return { text, isPersistent: true, isRelevant: isDisplayed() ? isDisplayed : undefined };
    }
    if (isAltered) return { text: `Saved ${name} without the adjustments.` };
  };
  const write = async () => {
    const { content, losses } = await png;
    return { content, name, message: messageFor(losses.map(({ message }) => message)) };
  };
  deliver(status, WRITING, write, { subject: model.name });
}

/** Saves the sample text of a font or a subfont as a PNG. */
export function saveText({ status, current }: SaveContext): void {
  const model = current.value?.model;
  const renderedText = model?.renderedText.value;
  if (!model || !renderedText) {
    status.say(NO_PICTURE);
    return;
  }
  // A subfont also has a picture, which is saved under the plain name, so add `-text`.
  const name = `${stemOf(model.name)}${model.shown.value ? "-text" : ""}${EXTENSIONS.png}`;
  const write = async () => {
    const worker = new Remote();
    const png = worker.service<Converter>("converter").png(renderedText);
    return {
      content: await png.finally(() => worker.end()),
      name,
    };
  };
  deliver(status, WRITING, write, { subject: model.name });
}

/**
 * Saves the adjusted view. This is the picture with its exposure applied, unless the reference or
 * the difference is displayed instead.
 */
export function saveView({ analysis, current, status }: SaveContext): void {
  const model = current.value?.model;
  const png = analysis.loaded.value?.png();
  if (!model || !png) return;
  const mode = analysis.loaded.value?.comparison.mode.value;
  const suffix = mode === "difference" || mode === "reference" ? mode : "view";
  const name = `${pictureStem(model, model.view.value)}-${suffix}${EXTENSIONS.png}`;
  deliver(status, WRITING, async () => ({ content: await png, name }), { subject: model.name });
}

export function openSaveAs({ current, status, saveAs }: SaveContext): void {
  const { model, entry } = current.value ?? {};
  const file = model?.opened.value?.content;
  if (entry?.arrival) {
    status.say({ text: `${entry.file.name} is still arriving.` });
  } else if (!model?.shown.value || !file) {
    status.say(NO_PICTURE);
  } else {
    // The dialog decodes the file itself, so it can use a view that is still loading.
    const view = model.view.value;
    const names = { file: model.name, one: pictureStem(model, view), all: stemOf(model.name) };
    const { starts = [0], isTimed = false } = model.outline.value ?? {};
    model.player.pause();
    saveAs.open(names, { file, view, count: starts.length, isTimed });
  }
}

export function copyPicture(context: SaveContext): void {
  const { status, analysis, current } = context;
  const name = current.value?.model.name;
  const png = analysis.loaded.value?.png() ?? context.png(false)?.then(({ content }) => content);
  if (!png) {
    status.say({ text: "There is no picture to copy." });
    return;
  }
  copyToClipboard(status, "image/png", png, {
    done: `Copied the picture of ${name}.`,
    refused: "the browser did not let the picture be copied; save it as a PNG instead",
    subject: name,
  });
}

/** Returns a name without extension for a view: the file's stem, frame number and channel. */
function pictureStem(model: ViewerModel, view: ViewOptions): string {
  const isSequence = (model.outline.value?.starts.length ?? 0) > 1;
  const channel = channelsOf(model)[currentChannel(model, view)];
  const parts = [
    stemOf(model.name),
    isSequence && view.frame + 1,
    channel && safeName(channel.name),
  ];
  return parts.filter(Boolean).join("-");
}
