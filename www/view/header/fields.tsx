import type { JSX } from "preact";
import type { Field } from "../../lib/index.ts";
import { safeJson } from "../../shared/escaping.ts";
import { shortened, span, visible } from "../../shared/wording.ts";
import type { FileModel } from "../file-model.ts";
import { CopyButton } from "../widgets/copy-button.tsx";
import { PagedRows } from "../widgets/paged.tsx";
import { defaultFieldsOf } from "./default-fields.ts";
import { summarise } from "./summary.tsx";

interface Props {
  model: FileModel;
  /**
   * The selected field. The list turns to the page that holds it, and shows the field's meaning
   * even if it has its default value.
   */
  current?: Field;
  /** Wraps a field's content in its row. */
  children(content: JSX.Element, field: Field): JSX.Element;
}

/** Lists a header's fields in file order, except that those with default values come last. */
export function Fields({ model, current, children: row }: Props): JSX.Element {
  const fields = model.parts.value?.fields ?? [];
  const info = model.info.value;
  const defaults = info && model.format.value === "miff" ? defaultFieldsOf(info) : new Set<Field>();
  const stated = fields.filter((field) => !defaults.has(field));
  const ordered = [...stated, ...defaults];
  // Consecutive fields with the same meaning, such as a font's ranges, display it only once.
  const hasMeaning = (field: Field, index: number) =>
    defaults.has(field) ? field === current : field.meaning !== ordered[index - 1]?.meaning;
  return (
    <>
      <PagedRows
        class="fields"
        items={ordered}
        current={current && ordered.indexOf(current)}
        classOf={(field) => (defaults.has(field) ? "default" : undefined)}
      >
        {(field, index) => (
          <>
            {index === stated.length && <p class="defaults-title">Keys with default values</p>}
            {row(describe(field, hasMeaning(field, index)), field)}
          </>
        )}
      </PagedRows>
      <div class="controls">
        <CopyButton label="Copy as text" text={() => asText(model, fields)} />
        <CopyButton label="Copy as JSON" text={() => asJson(model)} />
      </div>
    </>
  );
}

function describe(field: Field, hasMeaning: boolean): JSX.Element {
  return (
    <>
      <span class="name">{shortened(field.name)}</span>{" "}
      <span class="value">{shortened(field.value)}</span> <span class="bytes">{span(field)}</span>{" "}
      {hasMeaning && <span class="meaning">{field.meaning}</span>}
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
