// The keyboard commands for exposure and comparison. The first use of one loads the analysis.

import type { KeyCommand } from "../../view/controls/commands.ts";
import type { Still } from "../viewer/viewer-model.ts";
import type { Analysis } from "./index.tsx";

/**
 * What the commands act on. `still` is the frame that was displayed when the key was pressed. It is
 * captured then, because a command may have to wait for the analysis code to load.
 */
type CommandTarget = Pick<Analysis, "exposure" | "marks" | "comparison"> & { still?: Still };

const STOPS_PER_PRESS = 0.5;

export const ANALYSIS_COMMANDS = {
  brighter: {
    keys: ["e"],
    label: "Brighter",
    run: ({ exposure }) => exposure.add(STOPS_PER_PRESS),
  },
  darker: { keys: ["E"], label: "Darker", run: ({ exposure }) => exposure.add(-STOPS_PER_PRESS) },
  normalise: { keys: ["n"], label: "Normalise", run: ({ exposure }) => exposure.normalise() },
  reset: { keys: ["r"], label: "Reset the exposure", run: ({ exposure }) => exposure.reset() },
  falseColor: {
    keys: ["l"],
    label: "False colour",
    run: ({ exposure }) => exposure.toggleFalseColor(),
  },
  marks: {
    keys: ["m"],
    label: "Mark bad or differing pixels",
    run: ({ marks }) => marks.toggleAll(),
  },
  nextMark: { keys: ["j"], label: "Next marked pixel", run: ({ marks }) => marks.goToNext() },
  pick: {
    keys: ["p"],
    label: "Pick this picture as the reference",
    run: ({ comparison, still }) => comparison.chooseStill(still),
  },
  flip: {
    keys: ["x"],
    label: "Flip to the reference",
    run: ({ comparison }) => comparison.toggle("reference"),
  },
  wipe: { keys: ["w"], label: "Wipe", run: ({ comparison }) => comparison.toggle("wipe") },
  difference: {
    keys: ["d"],
    label: "Difference",
    run: ({ comparison }) => comparison.toggle("difference"),
  },
} satisfies Record<string, KeyCommand<CommandTarget>>;
