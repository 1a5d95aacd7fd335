// What the `controls` attribute adds.

import { type JSX, render } from "preact";
import { sentence, visible } from "../shared/wording.ts";
import { PictureView } from "../view/canvas/zoom-canvas.ts";
import { Stage } from "../view/controls/canvas-holder.tsx";
import { PLAY_COMMANDS, ZOOM_COMMANDS } from "../view/controls/commands.ts";
import { Playback } from "../view/controls/playback-bar.tsx";
import { ZoomButtons } from "../view/controls/zoom-buttons.tsx";
import type { Presentation } from "../view/file-model.ts";
import base from "../view/styles/base.css?inline";
import type { Fit, Parts } from "./lazy-part.ts";
import { part } from "./part.ts";
import css from "./styles/controls.css?inline";

interface Props {
  presentation: Presentation;
  label: string;
}

const COMMANDS = Object.values({ ...ZOOM_COMMANDS, ...PLAY_COMMANDS });

export function create({ picture, bar, flat, styles }: Parts): Fit<Props> {
  const holder = part("zoomable themed");
  let fitted: { presentation: Presentation; view: PictureView } | undefined;
  styles.add(base, css);

  const onKeyDown = (event: KeyboardEvent) => {
    const command = COMMANDS.find(({ keys }) => keys.includes(event.key));
    const pressesButton = event.key === " " && (event.target as Element).matches("button");
    const isChord = event.ctrlKey || event.metaKey || event.altKey;
    if (!fitted || !command || pressesButton || isChord) return;
    event.preventDefault();
    command.run({ picture: fitted.view, player: fitted.presentation.player });
  };
  for (const place of [holder, bar]) place.addEventListener("keydown", onKeyDown);

  const remove = () => {
    fitted?.presentation.moveTo(flat);
    fitted?.view.close();
    fitted = undefined;
    for (const place of [holder, bar]) render(null, place);
    holder.remove();
  };

  return (props) => {
    if (!props) return remove();
    const { presentation, label } = props;
    const view = fitted?.view ?? new PictureView({ isEmbedded: true });
    if (presentation !== fitted?.presentation) view.clear();
    fitted = { presentation, view };
    if (!holder.parentNode) picture.append(holder);
    render(<Stage picture={view} label={label} />, holder);
    render(<Bar presentation={presentation} view={view} />, bar);
    presentation.moveTo(view);
    flat.release();
  };
}

function Bar({
  presentation,
  view,
}: {
  presentation: Presentation;
  view: PictureView;
}): JSX.Element {
  const [outline, problem] = [presentation.outline.value, presentation.problem.value];
  return (
    <>
      <div class="controls toolbar">
        <ZoomButtons picture={view} />
      </div>
      {outline && outline.starts.length > 1 && (
        <div class="controls transport">
          <Playback presentation={presentation} outline={outline} />
        </div>
      )}
      {problem && <p class="problem">{visible(sentence(problem))}</p>}
    </>
  );
}
