// What can be done to a file in the viewer, by button or by key.

import type { Signal } from "@preact/signals";
import { BACKGROUNDS } from "../../view/canvas/decoration.ts";
import { type KeyCommand, PLAY_COMMANDS, ZOOM_COMMANDS } from "../../view/controls/commands.ts";
import { channelsOf, currentChannel } from "./channels.ts";
import type { ViewerModel } from "./viewer-model.ts";

export const COMMANDS = {
  ...ZOOM_COMMANDS,
  background: {
    keys: ["b"],
    label: "Next background",
    run({ preferences: { background } }) {
      background.value = BACKGROUNDS[BACKGROUNDS.indexOf(background.value) + 1] ?? "checker";
    },
  },
  grid: {
    keys: ["g"],
    label: "Pixel grid and values",
    run: ({ preferences }) => flip(preferences.hasGrid),
  },
  channel: {
    keys: ["c"],
    label: "Next channel",
    run: (model) =>
      model.info.value && model.change({ channel: channelsOf(model)[currentChannel(model) + 1] }),
  },
  panels: {
    keys: ["i"],
    label: "Panels",
    run: ({ preferences }) => flip(preferences.panels.isOpen),
  },
  hex: { keys: ["h"], label: "Hex view", run: ({ preferences }) => preferences.panels.toggleHex() },
  ...PLAY_COMMANDS,
} satisfies Record<string, KeyCommand<ViewerModel>>;

export function flip(setting: Signal<boolean>): void {
  setting.value = !setting.value;
}
