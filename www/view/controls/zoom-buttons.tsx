import type { JSX } from "preact";
import type { ZoomCanvas } from "../canvas/zoom-canvas.ts";
import { Button, IconButton } from "../widgets/button.tsx";
import { ZOOM_COMMANDS } from "./commands.ts";

export function ZoomButtons({ picture }: { picture: ZoomCanvas }): JSX.Element {
  const run = (name: keyof typeof ZOOM_COMMANDS) => () => ZOOM_COMMANDS[name].run({ picture });
  const percent = picture.zoom.value * 100;
  return (
    <div class="group">
      <IconButton icon="minus" label="Zoom out" onClick={run("zoomOut")} />
      <span class="zoom">
        {percent < 10 ? Number(percent.toPrecision(2)) : Math.round(percent)}%
      </span>
      <IconButton icon="plus" label="Zoom in" onClick={run("zoomIn")} />
      <Button onClick={run("fit")}>Fit</Button>
      <Button onClick={run("actualSize")} title={ZOOM_COMMANDS.actualSize.label}>
        1:1
      </Button>
    </div>
  );
}
