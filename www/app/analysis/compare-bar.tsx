import type { JSX } from "preact";
import { visible } from "../../shared/wording.ts";
import { Button } from "../../view/widgets/button.tsx";
import { askForFiles } from "../kit/file-chooser.ts";
import type { ViewerModel } from "../viewer/viewer-model.ts";
import type { Comparison, Mode } from "./comparison.ts";
import { Verdict } from "./verdict.tsx";

interface Props {
  comparison: Comparison;
  model: ViewerModel;
}

const MODES: [Mode, name: string][] = [
  ["picture", "Picture"],
  ["reference", "Reference"],
  ["wipe", "Wipe"],
  ["difference", "Difference"],
];
/** Any other can be shown and then picked. */
const MAX_OFFERED = 200;

export function CompareBar({ comparison, model }: Props): JSX.Element {
  const [chosen, compared] = [comparison.chosen.value, comparison.compared.last.value?.answer];
  const chooseFile = () => askForFiles({}, ([file]) => file && comparison.chooseFile(file));
  return (
    <section class="bar comparison" aria-label="Comparison">
      <div class="controls">
        <ReferenceMenu comparison={comparison} model={model} />
        <Button title="It can be a PNG too" onClick={chooseFile}>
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
        {compared?.areAlike && (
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

function ReferenceMenu({ comparison, model }: Props): JSX.Element {
  const offered = comparison.candidates.slice(0, MAX_OFFERED);
  const choose = (value: string) => {
    const entry = offered[Number.parseInt(value, 10)];
    if (entry) comparison.choose({ entry });
    else if (value === "shown") comparison.chooseStill(model.still());
    else comparison.choose(value === "previous" ? value : undefined);
  };
  const chosen = comparison.chosen.value;
  const isFile = chosen !== undefined && chosen !== "previous";
  return (
    <label>
      Against{" "}
      <select
        value={isFile ? "chosen" : (chosen ?? "")}
        onChange={({ currentTarget }) => choose(currentTarget.value)}
      >
        <option value="">nothing</option>
        {isFile && <option value="chosen">{comparison.name.value}</option>}
        <option value="shown">the picture now on show</option>
        <option value="previous">the previous version</option>
        {offered.length > 0 && (
          <optgroup label="Open files">
            {offered.map(({ path }, index) => (
              <option key={index} value={index}>
                {visible(path)}
              </option>
            ))}
          </optgroup>
        )}
      </select>
    </label>
  );
}
