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
 * Returns the name that links use for each of `channelsOf`. A stored channel uses its own name, or
 * its index (`stored-2`) if an earlier channel has that name. A displayed channel is
 * `displayed-red`, or just `red` if no stored channel has that name.
 */
export function channelKeysOf(model: FileModel): string[] {
  const channels = channelsOf(model);
  return channels.map(({ group, index, name }, place) => {
    if (channels.findIndex((other) => other.name === name) === place) return name;
    return group === "stored" ? `stored-${index}` : `displayed-${name}`;
  });
}
