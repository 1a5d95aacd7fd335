// The zoom, pan and playback controls that the `controls` attribute adds.

import { type JSX, render } from "preact";
import { forUser } from "../shared/problem.ts";
import { sentence, visible } from "../shared/wording.ts";
import { ZoomCanvas } from "../view/canvas/zoom-canvas.ts";
import { CanvasHolder } from "../view/controls/canvas-holder.tsx";
import { PLAY_COMMANDS, ZOOM_COMMANDS } from "../view/controls/commands.ts";
import { Playback } from "../view/controls/playback.tsx";
import { ZoomButtons } from "../view/controls/zoom-buttons.tsx";
import type { FileModel } from "../view/file-model.ts";
import base from "../view/styles/base.css?inline";
import { div } from "./div.ts";
import type { ShadowParts, Update } from "./lazy-part.ts";
import css from "./styles/controls.css?inline";

interface Props {
  model: FileModel;
  label: string;
}

const COMMANDS = Object.values({ ...ZOOM_COMMANDS, ...PLAY_COMMANDS });

export function create({ picture, bar, flat, styles }: ShadowParts): Update<Props> {
  const holder = div("zoomable themed");
  let attached: { model: FileModel; view: ZoomCanvas } | undefined;
  styles.add(base, css);

  const onKeyDown = (event: KeyboardEvent) => {
    const command = COMMANDS.find(({ keys }) => keys.includes(event.key));
    const pressesButton = event.key === " " && (event.target as Element).matches("button");
    const isChord = event.ctrlKey || event.metaKey || event.altKey;
    if (!attached || !command || pressesButton || isChord) return;
    event.preventDefault();
    command.run({ picture: attached.view, player: attached.model.player });
  };
  for (const place of [holder, bar]) place.addEventListener("keydown", onKeyDown);

  const remove = () => {
    attached?.model.moveTo(flat);
    attached?.view.close();
    attached = undefined;
    for (const place of [holder, bar]) render(null, place);
    holder.remove();
  };

  return (props) => {
    if (!props) return remove();
    const { model, label } = props;
    const view = attached?.view ?? new ZoomCanvas({ isEmbedded: true });
    if (model !== attached?.model) view.clear();
    attached = { model, view };
    if (!holder.parentNode) picture.append(holder);
    render(<CanvasHolder picture={view} label={label} />, holder);
    render(<Bar model={model} view={view} />, bar);
    model.moveTo(view);
    flat.release();
  };
}

function Bar({ model, view }: { model: FileModel; view: ZoomCanvas }): JSX.Element {
  const outline = model.outline.value;
  const problem = model.problem.value;
  return (
    <>
      <div class="controls toolbar">
        <ZoomButtons picture={view} />
      </div>
      {outline && outline.starts.length > 1 && (
        <div class="controls playback">
          <Playback model={model} outline={outline} />
        </div>
      )}
      {problem && <p class="problem">{visible(sentence(forUser(problem)))}</p>}
    </>
  );
}
