import type { JSX } from "preact";
import type { Typeface } from "../../engine/font/typeface.ts";
import type { Warning } from "../../lib/index.ts";
import { counted, grouped, sentence, visible, withoutLimitAdvice } from "../../shared/wording.ts";
import { Button } from "../../view/widgets/button.tsx";
import type { ViewerModel } from "./viewer-model.ts";

const MOST_LISTED = 20;
const MOST_NAMED = 6;

/** What is wrong with the file, each with a link to its byte. */
export function Notices({
  model,
  typeface,
}: {
  model: ViewerModel;
  typeface?: Typeface;
}): JSX.Element {
  const [failure, shown] = [model.failure.value, model.shown.value];
  const hasBytes = model.opened.value !== undefined;
  const found = [failure, ...(shown?.warnings ?? []), ...(model.outline.value?.warnings ?? [])];
  const distinct = new Map(
    found.filter((item) => item !== undefined).map((item) => [item.message, item]),
  );
  // A wrapper's offsets are not those of the bytes on show.
  for (const { message } of model.opened.value?.warnings ?? []) distinct.set(message, { message });
  const warnings = [...distinct.values()];
  const missing = typeface?.missing ?? [];

  const notice = ({ message, offset }: Warning) => (
    <p key={message} class={message === failure?.message ? "failure" : "warning"}>
      {visible(
        sentence(
          withoutLimitAdvice(hasBytes ? message.replace(` (at byte ${offset})`, "") : message),
        ),
      )}{" "}
      {hasBytes && offset !== undefined && (
        <Button onClick={() => model.selectBytes({ start: offset, end: offset + 1 })}>
          Show byte {offset}
        </Button>
      )}
    </p>
  );
  return (
    <div class="notices" role="alert">
      {model.isStopped.value && (
        <p class="note">
          Reading was cancelled. <Button onClick={() => model.open()}>Read again</Button>
        </p>
      )}
      {warnings.slice(0, MOST_LISTED).map(notice)}
      {warnings.length > MOST_LISTED && (
        <p class="warning">And {grouped(warnings.length - MOST_LISTED)} more.</p>
      )}
      {missing.length > 0 && (
        <p class="warning">
          {counted(missing.length, "subfont")} missing:{" "}
          {visible(missing.slice(0, MOST_NAMED).join(", "))}
          {missing.length > MOST_NAMED ? " and more, listed under Subfonts" : ""}. Drop{" "}
          {missing.length > 1 ? "them" : "it"} here, or open the font’s parent folder.
        </p>
      )}
    </div>
  );
}
