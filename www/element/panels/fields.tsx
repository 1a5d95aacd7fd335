import type { JSX } from "preact";
import type { Field } from "../../lib/index.ts";
import type { Viewing } from "../viewing.ts";
import { CopyButton } from "../widgets/copy-button.tsx";
import { PagedRows } from "../widgets/paged.tsx";
import { grouped, span, visible } from "../wording.ts";
import { ByteRow, selectedAmong } from "./byte-row.tsx";
import { summarise } from "./summary.ts";

const MOST_SHOWN_CHARACTERS = 1000;

export function Fields({ viewing, fields }: { viewing: Viewing; fields: Field[] }): JSX.Element {
  const current = selectedAmong(fields, viewing);
  return (
    <>
      <div class="controls">
        <CopyButton label="Copy as text" text={() => asText(viewing, fields)} />
        <CopyButton label="Copy as JSON" text={() => asJson(viewing)} />
      </div>
      <PagedRows class="fields" items={fields} current={current}>
        {(field, index) => (
          <ByteRow viewing={viewing} range={field} isCurrent={index === current}>
            <span class="name">{shortened(field.name)}</span>{" "}
            <span class="value">{shortened(field.value)}</span>{" "}
            <span class="bytes">{span(field)}</span> <span class="meaning">{field.meaning}</span>
          </ByteRow>
        )}
      </PagedRows>
    </>
  );
}

export function shortened(text: string): string {
  const more = text.length - MOST_SHOWN_CHARACTERS;
  return visible(
    more > 0 ? `${text.slice(0, MOST_SHOWN_CHARACTERS)}… (${grouped(more)} more)` : text,
  );
}

function asText(viewing: Viewing, fields: Field[]): string {
  const lines = fields.map(({ name, value }) => `${name}: ${value.replaceAll("\n", "\n  ")}`);
  return visible([viewing.name, summarise(viewing).join(" · "), "", ...lines, ""].join("\n"));
}

function asJson({ name, format, opened, outline, view, info }: Viewing): string {
  const { subfont, font, warnings } = outline.value ?? {};
  const frame = info.value && { index: view.value.frame, ...info.value, details: undefined };
  const { content, wrapper } = opened.value ?? {};
  const header = {
    name,
    format: format.value,
    byteLength: content?.size,
    wrapper,
    frame,
    subfont,
    font,
    warnings,
  };
  return JSON.stringify(header, undefined, 2);
}
