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

/** Its place in `channelsOf`, or -1 for all together. */
export function currentChannel(
  model: FileModel,
  { channel }: ViewOptions = model.view.value,
): number {
  return channelsOf(model).findIndex(
    ({ group, index }) => group === channel?.group && index === channel.index,
  );
}

/**
 * A name for each of `channelsOf`, for links. A stored channel has its own name, or `stored-2` if an earlier
 * one has taken that. A displayed one is `displayed-red`, or just `red` if no stored one has that name.
 */
export function channelKeysOf(model: FileModel): string[] {
  const channels = channelsOf(model);
  return channels.map(({ group, index, name }, place) => {
    if (channels.findIndex((other) => other.name === name) === place) return name;
    return group === "stored" ? `stored-${index}` : `displayed-${name}`;
  });
}
