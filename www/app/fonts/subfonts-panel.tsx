import type { JSX } from "preact";
import type { Typeface } from "../../engine/font/typeface.ts";
import type { Font, FontRange } from "../../lib/index.ts";
import { codePoint, shortened } from "../../shared/wording.ts";
import { useAsyncResult } from "../../view/widgets/hooks.ts";
import { Paged } from "../../view/widgets/paged.tsx";

/** Lists a font's character ranges, and whether the subfont of each range was found. */
export function Subfonts({ font, typeface }: { font: Font; typeface: Typeface }): JSX.Element {
  return (
    <Paged items={font.ranges}>
      {(page, first) => (
        <ol class="rows">
          {page.map((range, index) => (
            <Range key={first + index} range={range} typeface={typeface} />
          ))}
        </ol>
      )}
    </Paged>
  );
}

function Range({
  range: { min, max, offset, name },
  typeface,
}: {
  range: FontRange;
  typeface: Typeface;
}): JSX.Element {
  const isUnreadable = useAsyncResult(async () => !(await typeface.strip(name)), [typeface, name]);
  const problem = typeface.has(name) ? isUnreadable && "not a readable subfont" : "missing";
  return (
    <li class="row">
      <span class="value">{shortened(name)}</span>{" "}
      <span class={problem ? "bytes fault" : "bytes"}>{problem || "found"}</span>{" "}
      <span class="meaning">
        {codePoint(min)} to {codePoint(max)}
        {offset > 0 && `, from glyph ${offset}`}
      </span>
    </li>
  );
}
