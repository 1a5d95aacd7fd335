import type { JSX } from "preact";
import { ANALYSIS_COMMANDS } from "../analysis/commands.ts";
import { COMMANDS } from "../viewer/commands.ts";
import { PAGE_COMMANDS } from "./shortcuts.ts";

const KEY_NAMES: Record<string, string> = { " ": "Space", Escape: "Esc", E: "Shift e" };
/** Keys that are not commands, since what they do depends on the focused control. */
const OTHER_KEYS = [
  { keys: ["Arrows"], label: "Move the pin" },
  { keys: ["Shift Arrows"], label: "Pan" },
  { keys: ["Ctrl c"], label: "Copy bytes in the hex view" },
];

export function Help(): JSX.Element {
  const list = (title: string, commands: { keys: string[]; label: string }[]) => (
    <section>
      <h3>{title}</h3>
      <dl>
        {commands.map(({ keys: [key = ""], label }) => (
          <div key={key}>
            <dt>
              <kbd>{KEY_NAMES[key] ?? key}</kbd>
            </dt>
            <dd>{label}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
  return (
    <dialog id="help" aria-labelledby="help-title" closedby="any">
      <form method="dialog" class="controls">
        <h2 id="help-title">Keyboard shortcuts</h2>
        <button type="submit">Close</button>
      </form>
      <div class="columns">
        {list("The picture", [...Object.values(COMMANDS), ...OTHER_KEYS])}
        {list("Exposure and comparison", Object.values(ANALYSIS_COMMANDS))}
        {list("Files", Object.values(PAGE_COMMANDS))}
      </div>
    </dialog>
  );
}
