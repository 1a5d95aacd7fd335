import type { JSX } from "preact";
import type { Field } from "../../lib/index.ts";
import { safeJson } from "../../shared/escaping.ts";
import { shortened, span, visible } from "../../shared/wording.ts";
import type { FileModel } from "../file-model.ts";
import { CopyButton } from "../widgets/copy-button.tsx";
import { PagedRows } from "../widgets/paged.tsx";
import { summarise } from "./summary.tsx";

interface Props {
  model: FileModel;
  /** The index of a field whose page must be shown, or -1. */
  current?: number;
  /** Wraps a field's content in its row. */
  children(content: JSX.Element, field: Field, index: number): JSX.Element;
}

export function Fields({ model, current, children: row }: Props): JSX.Element {
  const fields = model.parts.value?.fields ?? [];
  return (
    <>
      <div class="controls">
        <CopyButton label="Copy as text" text={() => asText(model, fields)} />
        <CopyButton label="Copy as JSON" text={() => asJson(model)} />
      </div>
      <PagedRows class="fields" items={fields} current={current}>
        {(field, index) => row(describe(field, fields[index - 1]), field, index)}
      </PagedRows>
    </>
  );
}

/** A run of fields with one meaning, such as a font's ranges, gives it once. */
function describe(field: Field, before?: Field): JSX.Element {
  return (
    <>
      <span class="name">{shortened(field.name)}</span>{" "}
      <span class="value">{shortened(field.value)}</span> <span class="bytes">{span(field)}</span>{" "}
      {field.meaning !== before?.meaning && <span class="meaning">{field.meaning}</span>}
    </>
  );
}

function asText(model: FileModel, fields: Field[]): string {
  const lines = fields.map(({ name, value }) => `${name}: ${value.replaceAll("\n", "\n  ")}`);
  return visible([model.name, summarise(model).join(" · "), "", ...lines, ""].join("\n"));
}

function asJson({ name, format, opened, outline, view, info }: FileModel): string {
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
  return safeJson(header);
}
