import type { JSX } from "preact";
import type { Command } from "../../../lib/index.ts";
import { shortened } from "../../../shared/wording.ts";
import { Paged } from "../../../view/widgets/paged.tsx";
import { RowList } from "../../../view/widgets/row-list.tsx";
import { ByteRow, type ListProps, selectedAmong } from "./byte-row.tsx";

/** The maximum indentation level. More would leave no room for the text. */
const MAX_DEPTH = 16;

export function History({ model, items: history }: ListProps<Command>): JSX.Element {
  const current = history[selectedAmong(history, model)];
  const depthOf = (command: Command) => Math.min(MAX_DEPTH, command.depth);

  const tree = (commands: Command[]): JSX.Element => {
    const branches: [Command, ...Command[]][] = [];
    for (const command of commands) {
      const branch = branches.at(-1);
      if (branch && depthOf(command) > depthOf(branch[0])) branch.push(command);
      else branches.push([command]);
    }
    return (
      <ol class="rows tree">
        {branches.map(([command, ...inputs]) => (
          <li key={command.start}>
            <ByteRow model={model} range={command} isCurrent={command === current}>
              <span class="value">{shortened(command.text) || "(empty)"}</span>
            </ByteRow>
            {inputs.length > 0 && tree(inputs)}
          </li>
        ))}
      </ol>
    );
  };
  return (
    <>
      <p class="faint">
        The commands that made the picture. Indented commands made the inputs of the command above.
      </p>
      <Paged items={history} current={current && history.indexOf(current)}>
        {(page) => <RowList>{tree(page)}</RowList>}
      </Paged>
    </>
  );
}
