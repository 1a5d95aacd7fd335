// What can be done to a file on show, by button or by key.

import type { Signal } from "@preact/signals";
import type { ViewerModel } from "../../app/viewer/viewer-model.ts";
import type { ChannelChoice, ViewOptions } from "../../engine/open-file.ts";
import { BACKGROUNDS } from "../canvas/decoration.ts";

export interface Command<Subject> {
  /** Values of `KeyboardEvent.key`. Only the first is listed. */
  keys: string[];
  label: string;
  run(subject: Subject): void;
}

interface NamedChannel extends ChannelChoice {
  name: string;
}

const ZOOM_STEP = 1.5;
const DISPLAYED = ["red", "green", "blue", "alpha"];

export const ZOOM_COMMANDS = {
  zoomIn: {
    keys: ["+", "="],
    label: "Zoom in",
    run: ({ picture }) => picture.move((camera) => camera.zoomBy(ZOOM_STEP)),
  },
  zoomOut: {
    keys: ["-", "_"],
    label: "Zoom out",
    run: ({ picture }) => picture.move((camera) => camera.zoomBy(1 / ZOOM_STEP)),
  },
  fit: { keys: ["0"], label: "Fit", run: ({ picture }) => picture.move((camera) => camera.fit()) },
  actualSize: {
    keys: ["1"],
    label: "One screen pixel for each pixel",
    run: ({ picture }) => picture.move((camera) => camera.zoomTo(1)),
  },
} satisfies Record<string, Command<Pick<ViewerModel, "picture">>>;

export const PLAY_COMMANDS = {
  play: { keys: [" "], label: "Play or pause", run: ({ player }) => player.toggle() },
  previousFrame: { keys: [","], label: "Previous frame", run: ({ player }) => player.step(-1) },
  nextFrame: { keys: ["."], label: "Next frame", run: ({ player }) => player.step(1) },
} satisfies Record<string, Command<Pick<ViewerModel, "player">>>;

export const COMMANDS = {
  ...ZOOM_COMMANDS,
  background: {
    keys: ["b"],
    label: "Next background",
    run({ preferences: { background } }) {
      background.value = BACKGROUNDS[BACKGROUNDS.indexOf(background.value) + 1] ?? "checker";
    },
  },
  grid: { keys: ["g"], label: "Pixel grid", run: ({ preferences }) => flip(preferences.hasGrid) },
  channel: {
    keys: ["c"],
    label: "Next channel",
    run: (model) =>
      model.info.value && model.change({ channel: channelsOf(model)[currentChannel(model) + 1] }),
  },
  panels: { keys: ["i"], label: "Panels", run: ({ preferences }) => flip(preferences.hasPanels) },
  hex: {
    keys: ["h"],
    label: "Hex view",
    run({ preferences: { hasHex, hasPanels } }) {
      hasHex.value = !(hasHex.value && hasPanels.value);
      hasPanels.value = true;
    },
  },
  ...PLAY_COMMANDS,
} satisfies Record<string, Command<ViewerModel>>;

export function flip(setting: Signal<boolean>): void {
  setting.value = !setting.value;
}

export function channelsOf({ info }: ViewerModel): NamedChannel[] {
  const stored = info.value?.channels.map(({ name }) => name) ?? [];
  return [
    ...stored.map((name, index): NamedChannel => ({ group: "stored", index, name })),
    ...DISPLAYED.map((name, index): NamedChannel => ({ group: "displayed", index, name })),
  ];
}

/** Its place in `channelsOf`, or -1 for all together. */
export function currentChannel(
  model: ViewerModel,
  { channel }: ViewOptions = model.view.value,
): number {
  return channelsOf(model).findIndex(
    ({ group, index }) => group === channel?.group && index === channel.index,
  );
}
