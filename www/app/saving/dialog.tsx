import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { counted, FORMAT_NAMES, sentence, visible } from "../../shared/wording.ts";
import { CanvasHolder } from "../../view/controls/canvas-holder.tsx";
import { Playback } from "../../view/controls/playback-bar.tsx";
import { ZoomButtons } from "../../view/controls/zoom-buttons.tsx";
import { Summary } from "../../view/header/summary.tsx";
import { Button } from "../../view/widgets/button.tsx";
import type { Written } from "../workers/converter.ts";
import type { WritableFormat } from "./choices.ts";
import type { Conversion } from "./conversion.ts";
import { Check, MiffFields, PicfileFields, Plan9Fields, ReductionFields } from "./fields.tsx";

const FORMATS: WritableFormat[] = ["plan9", "picfile", "miff"];

/** "Save as": the options, and beside them the file that they give. */
export function ConversionDialog({
  conversion,
  onClose,
}: {
  conversion: Conversion;
  onClose(): void;
}): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const [result, isBusy] = [conversion.result.value, conversion.isBusy.value];
  const onSubmit = (event: Event) => {
    event.preventDefault();
    if (conversion.save()) dialog.current?.close();
  };
  return (
    <dialog ref={dialog} class="conversion" aria-labelledby="conversion-title" onClose={onClose}>
      <form onSubmit={onSubmit}>
        <h2 id="conversion-title">
          Save <span class="name">{visible(conversion.names.file)}</span> as
        </h2>
        <Options conversion={conversion} />
        <Preview conversion={conversion} />
        <div class="outcome" role="status" aria-busy={isBusy}>
          {result && <Summary model={result.preview} />}
          {result && <p class="faint">{fidelity(result.written).join(" ")}</p>}
        </div>
        <div class="controls actions">
          <Button onClick={() => dialog.current?.close()}>Cancel</Button>
          <button type="submit" class="primary" disabled={isBusy || !result}>
            Save
          </button>
        </div>
      </form>
    </dialog>
  );
}

function Options({ conversion }: { conversion: Conversion }): JSX.Element {
  const { choices, frameCount, result } = conversion;
  const [options, onChange] = [choices.options.value, choices.set.bind(choices)];
  return (
    <div class="options">
      <fieldset aria-label="Format">
        {FORMATS.map((format) => (
          <label key={format} class="beside">
            <input
              type="radio"
              name="format"
              checked={format === options.format}
              autofocus={format === options.format}
              onChange={() => {
                choices.format.value = format;
              }}
            />
            {FORMAT_NAMES[format]}
          </label>
        ))}
      </fieldset>
      {options.format === "plan9" && <Plan9Fields options={options} onChange={onChange} />}
      {options.format === "picfile" && <PicfileFields options={options} onChange={onChange} />}
      {options.format === "miff" ? (
        <MiffFields options={options} onChange={onChange} />
      ) : (
        <ReductionFields
          options={options}
          onChange={onChange}
          isFlattened={result.value?.written.isFlattened ?? false}
        />
      )}
      {frameCount.value > 1 && (
        <Check isOn={choices.takesAllFrames.value} onChange={(isOn) => choices.takeAllFrames(isOn)}>
          All {counted(frameCount.value, "frame")}
        </Check>
      )}
      <p class="faint">Automatic takes the fewest bits a pixel that lose nothing.</p>
    </div>
  );
}

function Preview({ conversion }: { conversion: Conversion }): JSX.Element {
  const { picture, result, failure, isBusy, progress } = conversion;
  const preview = result.value?.preview;
  const outline = preview?.outline.value;
  return (
    <div class="rendition">
      <CanvasHolder picture={picture} label="The picture as it will be saved" />
      <div class="failure" role="alert">
        {failure.value && <p>{visible(sentence(failure.value))}</p>}
      </div>
      {isBusy.value && (
        <div class="controls progress">
          Writing
          <progress
            key={progress.value === undefined}
            aria-label="Writing"
            value={progress.value}
          />
        </div>
      )}
      <div class="controls playback">
        <ZoomButtons picture={picture} />
        {preview && outline && outline.starts.length > 1 && (
          <Playback model={preview} outline={outline} />
        )}
      </div>
    </div>
  );
}

function fidelity({ pixels, rounded, changed, losses }: Written): string[] {
  const sentences = losses.map(sentence);
  if (changed > 0) {
    const percent = Math.floor((100 * changed) / pixels);
    const amount = percent > 0 ? `${percent}% of the pixels` : counted(changed, "pixel");
    sentences.push(`Changed from the original: ${amount}.`);
  } else if (rounded > 0) {
    sentences.push("The format premultiplies alpha, which rounds translucent colours.");
  }
  return sentences.length > 0 ? sentences : ["Every pixel is kept exactly."];
}
