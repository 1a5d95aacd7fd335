// The header panel that the `inspector` attribute adds.

import { type JSX, render } from "preact";
import { sentence, visible } from "../shared/wording.ts";
import type { FileModel } from "../view/file-model.ts";
import { Fields } from "../view/header/fields.tsx";
import { Summary } from "../view/header/summary.tsx";
import base from "../view/styles/base.css?inline";
import type { ShadowParts, Update } from "./lazy-part.ts";
import css from "./styles/inspector.css?inline";

const MAX_WARNINGS = 20;

export function create({ panel, styles }: ShadowParts): Update<FileModel> {
  styles.add(base, css);
  return (model) => render(model && <Header model={model} />, panel);
}

function Header({ model }: { model: FileModel }): JSX.Element | null {
  if (!model.parts.value) return null;
  const warnings = model.shown.value?.warnings.slice(0, MAX_WARNINGS) ?? [];
  return (
    <section
      class="header"
      part="inspector"
      aria-label={`About ${visible(model.name) || "the file"}`}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so keys must reach it.
      tabIndex={0}
    >
      <Summary model={model} />
      {warnings.map(({ message }) => (
        <p key={message} class="warning">
          {visible(sentence(message))}
        </p>
      ))}
      <Fields model={model}>{(content) => <div class="row">{content}</div>}</Fields>
    </section>
  );
}
