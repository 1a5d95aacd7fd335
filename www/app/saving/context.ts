import type { ReadonlySignal } from "@preact/signals";
import type { SavedPng } from "../../engine/open-file.ts";
import type { AnalysisLoader } from "../analysis/loader.ts";
import type { Entry } from "../files/entry.ts";
import type { FileSet } from "../files/file-set.ts";
import type { Intake } from "../files/intake.ts";
import type { SubfontLibrary } from "../fonts/library.ts";
import type { Listing } from "../gallery/listing.ts";
import type { Status } from "../kit/status.ts";
import type { ViewerModel } from "../viewer/viewer-model.ts";
import type { SaveAs } from "./save-as.ts";

/** What saving many files needs of the workspace. */
export interface FilesContext {
  status: Status;
  files: FileSet;
  intake: Intake;
  listing: Listing;
  subfonts: SubfontLibrary;
}

/** What every way of saving is given. */
export interface SaveContext extends FilesContext {
  current: ReadonlySignal<{ entry: Entry; model: ViewerModel } | undefined>;
  hasGallery: ReadonlySignal<boolean>;
  analysis: AnalysisLoader;
  saveAs: SaveAs;
  /** The picture on show, if there is one. */
  png(keep: boolean): Promise<SavedPng> | undefined;
}
