import type { JSX } from "preact";
import type { Field } from "../../../lib/index.ts";
import { counted, shortened } from "../../../shared/wording.ts";
import { Fields } from "../../../view/header/fields.tsx";
import { PagedRows } from "../../../view/widgets/paged.tsx";
import type { AnalysisSlots } from "../analysis-slots.ts";
import type { ViewerModel } from "../viewer-model.ts";
import { ByteRow, overlaps, selectedAmong } from "./byte-row.tsx";
import { changedFields } from "./changed-fields.ts";

/** Lists every header field, or on request only those that differ from the reference's. */
export function HeaderFields({
  model,
  analysis,
}: {
  model: ViewerModel;
  analysis?: AnalysisSlots;
}): JSX.Element {
  const fields = model.parts.value?.fields ?? [];
  const referenceFields = analysis?.referenceFields;
  const { hasOnlyChangedFields } = model.preferences;
  const current = fields[selectedAmong(fields, model)];
  return (
    <>
      {referenceFields && (
        <label class="controls">
          <input
            type="checkbox"
            checked={hasOnlyChangedFields.value}
            onChange={({ currentTarget }) => {
              hasOnlyChangedFields.value = currentTarget.checked;
            }}
          />
          Only what differs from the reference
        </label>
      )}
      {referenceFields && hasOnlyChangedFields.value ? (
        <Changes model={model} fields={fields} others={referenceFields} />
      ) : (
        <Fields model={model} current={current}>
          {(content, field) => (
            <ByteRow model={model} range={field} isCurrent={field === current}>
              {content}
            </ByteRow>
          )}
        </Fields>
      )}
    </>
  );
}

function Changes({
  model,
  fields,
  others,
}: {
  model: ViewerModel;
  fields: Field[];
  others: Field[];
}): JSX.Element {
  const changes = changedFields(fields, others);
  const shownValue = (field?: Field) =>
    field ? <span class="value">{shortened(field.value)}</span> : <em>none</em>;
  return (
    <>
      <p class="faint">
        {changes.length === 0
          ? "No field differs."
          : `The headers differ in ${counted(changes.length, "field")}.`}
      </p>
      <PagedRows class="fields changes" items={changes}>
        {({ name, own, other }) => {
          const content = (
            <>
              <span class="name">{shortened(name)}</span> {shownValue(own)}{" "}
              <span class="meaning">In the reference: {shownValue(other)}</span>
            </>
          );
          return own ? (
            <ByteRow model={model} range={own} isCurrent={overlaps(own, model.selectedBytes.value)}>
              {content}
            </ByteRow>
          ) : (
            <div class="row">{content}</div>
          );
        }}
      </PagedRows>
    </>
  );
}
