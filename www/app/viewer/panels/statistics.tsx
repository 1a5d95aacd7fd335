import type { JSX } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import type { ShownPicture } from "../../../engine/open-file.ts";
import type { ChannelStatistics } from "../../../lib/index.ts";
import { measures } from "../../../shared/measures.ts";
import { visible } from "../../../shared/wording.ts";
import { LatestAnswer } from "../../kit/latest-answer.ts";
import type { ViewerModel } from "../viewer-model.ts";

/** The maximum number of channels that are listed. A picfile may have thousands. */
const MAX_LISTED = 100;

/** Shows the statistics of the frame's stored channels, or only of the displayed stored channel. */
export function Statistics({
  model,
  shown,
}: {
  model: ViewerModel;
  shown: ShownPicture;
}): JSX.Element {
  const latest = useMemo(() => new LatestAnswer<ChannelStatistics[]>(), []);
  const { frame, channel } = shown.view;
  const isArriving = model.progress.value !== undefined;
  useEffect(() => {
    if (!isArriving) latest.ask(() => model.file.statistics(frame));
  }, [latest, model, frame, isArriving]);
  const listed = latest.answer.value?.filter((_, at) =>
    channel?.group === "stored" ? at === channel.index : at < MAX_LISTED,
  );
  return (
    <>
      <h3>Stored samples</h3>
      <ul class="statistics" aria-busy={latest.isPending.value}>
        {listed?.map((one, at) => (
          <li key={at} data-channel={one.kind}>
            {visible(one.name)} {measures(one)}
          </li>
        ))}
      </ul>
    </>
  );
}
