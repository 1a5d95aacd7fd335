import type { JSX } from "preact";
import { forUser, type Problem } from "../../shared/problem.ts";
import { counted, grouped, sentence, visible } from "../../shared/wording.ts";
import { Button } from "../../view/widgets/button.tsx";
import type { FileProps } from "./viewer-model.ts";

/** The maximum number of warnings, and of missing subfonts, that are shown by name. */
const MAX_LISTED = 20;
const MAX_NAMED = 6;

/** Lists the file's errors and warnings, each with a link to its byte. */
export function Notices({
  model,
  typeface,
  onFetchSubfonts,
}: FileProps & { onFetchSubfonts?(names: string[]): void }): JSX.Element {
  const failure = model.failure.value;
  const shown = model.shown.value;
  const hasBytes = model.opened.value !== undefined;
  const found = [failure, ...(shown?.warnings ?? []), ...(model.outline.value?.warnings ?? [])];
  // Decoding and inspecting find many of the same problems, so remove the duplicates.
  const distinct = new Map<string, Problem>();
  for (const problem of found.filter((problem) => problem !== undefined)) {
    if (!distinct.has(keyOf(problem))) distinct.set(keyOf(problem), problem);
  }
  // Warnings from a compression wrapper such as gzip get no link to a byte. Their offsets are in
  // the compressed file, whereas the hex view shows the decompressed bytes.
  for (const warning of model.opened.value?.warnings ?? []) distinct.delete(keyOf(warning));
  const ofWrapper = model.opened.value?.warnings.map(({ message }) => ({ message })) ?? [];
  const warnings: Problem[] = [...distinct.values(), ...ofWrapper];
  const missing = typeface?.missing ?? [];

  const notice = (problem: Problem) => {
    const start = hasBytes ? problem.offset : undefined;
    return (
      <p key={keyOf(problem)} class={problem === failure ? "failure" : "warning"}>
        {visible(sentence(forUser(hasBytes ? { ...problem, offset: undefined } : problem)))}{" "}
        {start !== undefined && (
          <Button onClick={() => model.showBytes({ start, end: start + 1 })}>
            Show byte {start}
          </Button>
        )}
      </p>
    );
  };
  return (
    <div class="notices" role="alert">
      {model.isStopped.value && (
        <p class="note">
          Reading was cancelled. <Button onClick={() => model.open()}>Read again</Button>
        </p>
      )}
      {warnings.slice(0, MAX_LISTED).map(notice)}
      {warnings.length > MAX_LISTED && (
        <p class="warning">And {grouped(warnings.length - MAX_LISTED)} more.</p>
      )}
      {missing.length > 0 && (
        <p class="warning">
          {counted(missing.length, "subfont")} missing:{" "}
          {visible(missing.slice(0, MAX_NAMED).join(", "))}
          {missing.length > MAX_NAMED ? " and more, listed under Subfonts" : ""}. Open{" "}
          {missing.length > 1 ? "them" : "it"} too, or the font’s parent folder.{" "}
          {onFetchSubfonts && (
            <Button title="From the font’s own site" onClick={() => onFetchSubfonts(missing)}>
              Fetch subfonts
            </Button>
          )}
        </p>
      )}
    </div>
  );
}

function keyOf({ kind, offset, reason, message }: Problem): string {
  return `${kind} ${offset} ${reason ?? message}`;
}
