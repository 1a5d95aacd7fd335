// The channels that can be shown alone.

import type { ViewOptions } from "../../engine/open-file.ts";
import type { FileModel } from "../../view/file-model.ts";
import type { NamedChannel } from "./preferences.ts";

const DISPLAYED = ["red", "green", "blue", "alpha"];

export function channelsOf({ info }: FileModel): NamedChannel[] {
  const stored = info.value?.channels.map(({ name }) => name) ?? [];
  return [
    ...stored.map((name, index): NamedChannel => ({ group: "stored", index, name })),
    ...DISPLAYED.map((name, index): NamedChannel => ({ group: "displayed", index, name })),
  ];
}

/** Returns the displayed channel's index in `channelsOf`, or -1 if all channels are displayed. */
export function currentChannel(
  model: FileModel,
  { channel }: ViewOptions = model.view.value,
): number {
  return channelsOf(model).findIndex(
    ({ group, index }) => group === channel?.group && index === channel.index,
  );
}

/**
 * Returns the name that a link uses for each channel in `channelsOf`:
 *
 * - A stored channel uses its own name. If an earlier channel has that name, it uses its index
 *   instead, as in `stored-2`.
 * - A displayed channel uses a name such as `red`. If a stored channel has that name, it uses
 *   `displayed-red` instead.
 */
export function channelKeysOf(model: FileModel): string[] {
  const channels = channelsOf(model);
  return channels.map(({ group, index, name }, place) => {
    if (channels.findIndex((other) => other.name === name) === place) return name;
    return group === "stored" ? `stored-${index}` : `displayed-${name}`;
  });
}
