import { signal } from "@preact/signals";
import type { ChannelChoice } from "../../engine/open-file.ts";
import type { Size } from "../../shared/geometry.ts";
import type { Background } from "../../view/canvas/decoration.ts";
import type { ZoomCanvas } from "../../view/canvas/zoom-canvas.ts";
import { PanelState } from "./panel-state.ts";

export interface NamedChannel extends ChannelChoice {
  name: string;
}

/** A file's last zoom, position and channel, with the size of the file's first picture. */
export interface SavedView extends Size {
  picture: ZoomCanvas;
  channel?: NamedChannel;
}

/** The choices that carry over from one file to the next. */
export class Preferences {
  readonly background = signal<Background>("checker");
  readonly hasGrid = signal(true);
  readonly hasTrueProportions = signal(true);
  readonly panels = new PanelState();
  readonly hasExposure = this.panels.tools.Exposure;
  readonly hasComparison = this.panels.tools.Compare;
  readonly hasOnlyChangedFields = signal(false);
  readonly previewText = signal<string>();
  /** The previous file's view, which carries over only to a picture of the same size. */
  savedView: SavedView | undefined;

  /** Resets the settings that belong to the open files. Called when all files are closed. */
  forgetFiles(): void {
    this.savedView = undefined;
    this.hasExposure.value = false;
    this.hasComparison.value = false;
  }
}
