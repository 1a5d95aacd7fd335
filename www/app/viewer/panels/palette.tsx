import type { JSX } from "preact";
import type { Details } from "../../../lib/index.ts";
import { counted, hexColor } from "../../../shared/wording.ts";
import { Paged } from "../../../view/widgets/paged.tsx";
import type { ListProps } from "./byte-row.tsx";

type PaletteColor = Details["palette"][number];

export function Palette({ model, items: palette }: ListProps<PaletteColor>): JSX.Element {
  const probed = Number(
    model.probe.samples.answer.value?.find(({ kind }) => kind === "index")?.value ?? -1,
  );
  const swatches = (page: PaletteColor[], first: number) => {
    const entries = page.map((levels, at) => ({ index: first + at, color: hexColor(levels) }));
    return (
      <>
        <div class="mosaic" aria-hidden="true">
          {entries.map(({ index, color }) => (
            <span
              key={index}
              class={index === probed ? "current" : undefined}
              title={`${index} ${color}`}
              style={{ background: color }}
            />
          ))}
        </div>
        <ol class="swatches">
          {entries.map(({ index, color }) => (
            <li key={index} aria-current={index === probed}>
              <span class="swatch" style={{ background: color }} />
              <span class="faint">{index}</span> {color}
            </li>
          ))}
        </ol>
      </>
    );
  };
  return (
    <>
      <p class="faint">{counted(palette.length, "colour")}, as they are displayed.</p>
      <Paged items={palette} current={probed}>
        {swatches}
      </Paged>
    </>
  );
}
