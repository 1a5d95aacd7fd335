// What can be done to a file in the viewer, by button or by key.

import type { Signal } from "@preact/signals";
import type { ChannelChoice, ViewOptions } from "../../engine/open-file.ts";
import { BACKGROUNDS } from "../../view/canvas/decoration.ts";
import { type Command, PLAY_COMMANDS, ZOOM_COMMANDS } from "../../view/controls/commands.ts";
import type { ViewerModel } from "./viewer-model.ts";

interface NamedChannel extends ChannelChoice {
  name: string;
}

const DISPLAYED = ["red", "green", "blue", "alpha"];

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
