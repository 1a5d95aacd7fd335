import type { ReadonlySignal } from "@preact/signals";
import type { SavedPng } from "../../engine/open-file.ts";
import type { AnalysisLoader } from "../analysis/loader.ts";
import type { Entry } from "../files/entry.ts";
import type { FileSet } from "../files/file-set.ts";
import type { Intake } from "../files/intake.ts";
import type { SubfontLibrary } from "../fonts/library.ts";
import type { GalleryListing } from "../gallery/listing.ts";
import type { Status } from "../kit/status.ts";
import type { ViewerModel } from "../viewer/viewer-model.ts";
import type { SaveAs } from "./save-as.ts";

/** The parts of the workspace that are needed to save many files. */
export interface FilesContext {
  status: Status;
  files: FileSet;
  intake: Intake;
  listing: GalleryListing;
  subfonts: SubfontLibrary;
}

/** The parts of the workspace that the commands of the Save menu use. */
export interface SaveContext extends FilesContext {
  current: ReadonlySignal<{ entry: Entry; model: ViewerModel } | undefined>;
  hasGallery: ReadonlySignal<boolean>;
  analysis: AnalysisLoader;
  saveAs: SaveAs;
  /** Encodes the displayed picture, if there is one, as a PNG. */
  png(keep: boolean): Promise<SavedPng> | undefined;
}
