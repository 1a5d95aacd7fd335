import type { JSX } from "preact";
import { visible } from "../../shared/wording.ts";
import { Button } from "../../view/widgets/button.tsx";
import { askForFiles } from "../kit/file-chooser.ts";
import type { ViewerModel } from "../viewer/viewer-model.ts";
import { type ComparisonModel, type Mode, nameOf } from "./comparison.ts";
import { Verdict } from "./verdict.tsx";

interface Props {
  comparison: ComparisonModel;
  model: ViewerModel;
}

const MODES: [Mode, name: string][] = [
  ["picture", "Picture"],
  ["reference", "Reference"],
  ["wipe", "Wipe"],
  ["difference", "Difference"],
];
/**
 * The maximum number of open files in the menu of references. To use any other file, the user can
 * display it and press "Pick this picture".
 */
const MAX_OFFERED = 200;

export function ComparePanel({ comparison, model }: Props): JSX.Element {
  const chosen = comparison.chosen.value;
  const compared = comparison.compared.last.value?.answer;
  const chooseFile = () => askForFiles({}, ([file]) => file && comparison.chooseFile(file));
  // A single dropped file becomes the reference. A folder or several files are opened as usual.
  const takeDroppedFile = (event: DragEvent) => {
    const [item, ...others] = event.dataTransfer?.items ?? [];
    const file = item?.getAsFile();
    if (!file || others.length > 0 || item?.webkitGetAsEntry()?.isDirectory) return;
    event.preventDefault();
    comparison.chooseFile(file);
  };
  return (
    <section class="tool comparison" aria-label="Comparison" onDrop={takeDroppedFile}>
      <div class="controls">
        <ReferenceMenu comparison={comparison} />
        <Button
          title="Keep this picture as the reference for other frames and files (p)"
          onClick={() => comparison.chooseStill(model.still())}
        >
          Pick this picture
        </Button>
        <Button title="Or drop a file here. PNG, JPEG, GIF and WebP work too" onClick={chooseFile}>
          Choose a file…
        </Button>
        {chosen && (
          <div class="group">
            {MODES.map(([mode, name]) => (
              <Button
                key={mode}
                isOn={comparison.wantedMode.value === mode}
                onClick={() => comparison.show(mode)}
              >
                {name}
              </Button>
            ))}
          </div>
        )}
        {compared?.canCompareSamples && (
          <select
            aria-label="What is compared"
            value={`${comparison.comparesColors.value}`}
            onChange={({ currentTarget }) => {
              comparison.comparesColors.value = currentTarget.value === "true";
            }}
          >
            <option value="false">Stored samples</option>
            <option value="true">sRGB colours</option>
          </select>
        )}
      </div>
      <Verdict comparison={comparison} model={model} />
    </section>
  );
}

/**
 * The menu of references. Choosing an option must not change the other options, or the arrow keys
 * could not step through them.
 */
function ReferenceMenu({ comparison }: Pick<Props, "comparison">): JSX.Element {
  const chosen = comparison.chosen.value;
  const snapshot = comparison.snapshot.value;
  const entries = comparison.candidates.slice(0, MAX_OFFERED);
  const chosenEntry = typeof chosen === "object" && "entry" in chosen ? chosen.entry : undefined;
  if (chosenEntry && !entries.some(({ id }) => id === chosenEntry.id)) entries.push(chosenEntry);

  const choose = (value: string) => {
    const entry = entries.find(({ id }) => `${id}` === value);
    if (entry) comparison.choose({ entry });
    else if (value === "snapshot") comparison.choose(snapshot);
    else comparison.choose(value === "previous" ? value : undefined);
  };
  return (
    <label class="reference">
      Against{" "}
      <select
        value={chosenEntry?.id ?? (typeof chosen === "object" ? "snapshot" : (chosen ?? ""))}
        onChange={({ currentTarget }) => choose(currentTarget.value)}
      >
        <option value="">nothing</option>
        {snapshot && (
          <option value="snapshot">
            {chosen === snapshot ? comparison.name.value : nameOf(snapshot)}
          </option>
        )}
        <option value="previous">the previous version</option>
        {entries.length > 0 && (
          <optgroup label="Open files">
            {entries.map(({ id, path }) => (
              <option key={id} value={id}>
                {visible(path)}
              </option>
            ))}
          </optgroup>
        )}
      </select>
    </label>
  );
}
