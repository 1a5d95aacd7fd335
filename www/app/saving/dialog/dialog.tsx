import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { forUser } from "../../../shared/problem.ts";
import {
  byteSize,
  counted,
  dimensions,
  FORMAT_NAMES,
  sentence,
  visible,
} from "../../../shared/wording.ts";
import { CanvasHolder } from "../../../view/controls/canvas-holder.tsx";
import { Playback } from "../../../view/controls/playback.tsx";
import { ZoomButtons } from "../../../view/controls/zoom-buttons.tsx";
import { Summary } from "../../../view/header/summary.tsx";
import { Button } from "../../../view/widgets/button.tsx";
import type { WritableFormat } from "./choices.ts";
import type { Conversion, Result } from "./conversion.ts";
import { Checkbox, MiffFields, PicfileFields, Plan9Fields, ReductionFields } from "./fields.tsx";

const FORMATS: WritableFormat[] = ["plan9", "picfile", "miff", "png"];

/** The "Save as" dialog: the options, and beside them a preview of the resulting file. */
export function ConversionDialog({
  conversion,
  onClose,
}: {
  conversion: Conversion;
  onClose(): void;
}): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const result = conversion.result.value;
  const isBusy = conversion.isBusy.value;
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
          {result && <Outcome result={result} />}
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
  const { choices, result } = conversion;
  const { count } = conversion.sequence.value;
  const options = choices.options.value;
  const onChange = choices.set.bind(choices);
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
            {format === "png" ? "PNG" : FORMAT_NAMES[format]}
          </label>
        ))}
      </fieldset>
      {options.format === "plan9" && <Plan9Fields options={options} onChange={onChange} />}
      {options.format === "picfile" && <PicfileFields options={options} onChange={onChange} />}
      {options.format === "miff" && <MiffFields options={options} onChange={onChange} />}
      {(options.format === "plan9" || options.format === "picfile") && (
        <ReductionFields
          options={options}
          onChange={onChange}
          isFlattened={result.value?.written.isFlattened ?? false}
        />
      )}
      {conversion.holdsAll(options.format) && (
        <Checkbox
          isOn={choices.takesAllFrames.value}
          onChange={(isOn) => choices.takeAllFrames(isOn)}
        >
          All {count ? counted(count, "frame") : "frames"}
        </Checkbox>
      )}
      <Checkbox
        isOn={choices.keeps.value}
        onChange={(isOn) => {
          choices.keeps.value = isOn;
        }}
      >
        Keep depth and metadata
      </Checkbox>
      {options.format !== "png" && (
        <p class="faint">
          Automatic keeps the file’s layout if the format is unchanged. Otherwise it uses the fewest
          bits that hold the picture.
        </p>
      )}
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
        {failure.value && <p>{visible(sentence(forUser(failure.value)))}</p>}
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

/** Describes the file that would be saved, with its losses and warnings. */
function Outcome({ result: { format, written, preview } }: { result: Result }): JSX.Element {
  const info = preview.info.value;
  const frames = preview.outline.value?.starts.length ?? 1;
  // A PNG is previewed through a MIFF copy, so show only the properties that the two files share.
  const pngSummary = [
    info && dimensions(info),
    info?.channels[0]?.bits === 16 && "16-bit",
    frames > 1 && counted(frames, "frame"),
    byteSize(written.content.size),
  ];
  return (
    <>
      {format === "png" ? (
        <p class="summary">
          <strong>PNG</strong> · {pngSummary.filter(Boolean).join(" · ")}
        </p>
      ) : (
        <Summary model={preview} />
      )}
      {written.losses.length === 0 ? (
        <p class="faint verdict">Every pixel is kept exactly, and nothing else is lost.</p>
      ) : (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so keys must reach it.
        <ul class="verdict losses" aria-label="What is lost" tabIndex={0}>
          {written.losses.map((loss) => (
            <li key={loss}>{visible(sentence(loss))}</li>
          ))}
        </ul>
      )}
      {written.warnings.length > 0 && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so keys must reach it.
        <ul class="losses" aria-label="Warnings" tabIndex={0}>
          {[...new Set(written.warnings.map((warning) => forUser(warning)))].map((warning) => (
            <li key={warning}>Warning: {visible(warning)}.</li>
          ))}
        </ul>
      )}
    </>
  );
}
