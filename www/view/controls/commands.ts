// The zoom and playback commands, with their keys.

import type { ZoomCanvas } from "../canvas/zoom-canvas.ts";
import type { Player } from "../player.ts";

export interface KeyCommand<Subject> {
  /** Values of `KeyboardEvent.key`. The list of shortcuts shows only the first. */
  keys: string[];
  label: string;
  run(subject: Subject): void;
}

const ZOOM_STEP = 1.5;

/** Zooming keeps a pinned pixel still on the screen, if it is in view. */
export const ZOOM_COMMANDS = {
  zoomIn: {
    keys: ["+", "="],
    label: "Zoom in",
    run: ({ picture }) => picture.move((camera) => camera.zoomBy(ZOOM_STEP, picture.pinOnScreen)),
  },
  zoomOut: {
    keys: ["-", "_"],
    label: "Zoom out",
    run: ({ picture }) =>
      picture.move((camera) => camera.zoomBy(1 / ZOOM_STEP, picture.pinOnScreen)),
  },
  fit: { keys: ["0"], label: "Fit", run: ({ picture }) => picture.move((camera) => camera.fit()) },
  actualSize: {
    keys: ["1"],
    label: "One screen pixel for each pixel",
    run: ({ picture }) => picture.move((camera) => camera.zoomTo(1, picture.pinOnScreen)),
  },
} satisfies Record<string, KeyCommand<{ picture: ZoomCanvas }>>;

export const PLAY_COMMANDS = {
  play: { keys: [" "], label: "Play or pause", run: ({ player }) => player.toggle() },
  previousFrame: { keys: [","], label: "Previous frame", run: ({ player }) => player.step(-1) },
  nextFrame: { keys: ["."], label: "Next frame", run: ({ player }) => player.step(1) },
} satisfies Record<string, KeyCommand<{ player: Player }>>;
