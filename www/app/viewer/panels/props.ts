import type { Status } from "../../kit/status.ts";
import type { AnalysisSlots } from "../analysis-slots.ts";
import type { FileProps } from "../viewer-model.ts";

/**
 * The props of both arrangements of the panels: `Sidebar` in a large window, and `Sheet` on a
 * phone.
 */
export interface PanelsProps extends FileProps {
  status: Status;
  analysis?: AnalysisSlots;
  /** Whether there is a picture that the tools (Exposure and Compare) can work on. */
  hasTools: boolean;
  /** Whether there is a picture or a channel that the view options apply to. */
  hasViewOptions: boolean;
}
