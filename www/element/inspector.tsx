// What the `inspector` attribute adds.

import { type JSX, render } from "preact";
import { sentence, visible } from "../shared/wording.ts";
import type { Presentation } from "../view/file-model.ts";
import { Fields } from "../view/header/fields.tsx";
import { Summary } from "../view/header/summary.tsx";
import base from "../view/styles/base.css?inline";
import type { Fit, Parts } from "./lazy-part.ts";
import css from "./styles/inspector.css?inline";

const MOST_WARNINGS = 20;

export function create({ panel, styles }: Parts): Fit<Presentation> {
  styles.add(base, css);
  return (presentation) => render(presentation && <Header presentation={presentation} />, panel);
}

function Header({ presentation }: { presentation: Presentation }): JSX.Element | null {
  if (!presentation.parts.value) return null;
  const warnings = presentation.shown.value?.warnings.slice(0, MOST_WARNINGS) ?? [];
  return (
    <section
      class="header"
      aria-label={`About ${visible(presentation.name) || "the file"}`}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so keys must reach it.
      tabIndex={0}
    >
      <Summary presentation={presentation} />
      {warnings.map(({ message }) => (
        <p key={message} class="warning">
          {visible(sentence(message))}
        </p>
      ))}
      <Fields presentation={presentation}>{(content) => <div class="row">{content}</div>}</Fields>
    </section>
  );
}
