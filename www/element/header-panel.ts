// A frame's header and structure. It shows what `inspect` returns, and knows no format.

import type { Field, FrameInfo, Section } from "../lib/index.ts";
import { element } from "./dom.ts";
import { byteRange, counted } from "./wording.ts";

/** A header can be megabytes long, and laying all of that out would freeze the page. */
const MOST_ROWS = 1000;
const MOST_CHARACTERS = 4000;

export function headerPanel({
  fields,
  sections,
}: Pick<FrameInfo, "fields" | "sections">): HTMLElement[] {
  return [
    list("Header", "fields", fields, fieldRow),
    list("Sections", "sections", sections, sectionRow),
  ];
}

function list<Item>(
  title: string,
  className: string,
  items: Item[],
  row: (item: Item, index: number, items: Item[]) => HTMLElement,
): HTMLElement {
  const heading = element("h2", "", title, element("span", "range", "bytes"));
  const rows = element("dl", "", ...items.slice(0, MOST_ROWS).map(row));
  const section = element("section", className, heading, rows);
  if (items.length > MOST_ROWS) {
    section.append(
      element("p", "meaning", `${counted(items.length - MOST_ROWS, "more row")} not shown.`),
    );
  }
  section.hidden = items.length === 0;
  return section;
}

function fieldRow(field: Field, index: number, fields: Field[]): HTMLElement {
  const made = row(field.name, field.value.replace(/^\n+/, "").trimEnd(), field);
  const isRepeat = field.meaning === fields[index - 1]?.meaning;
  if (field.meaning && !isRepeat) made.append(element("dd", "meaning", field.meaning));
  return made;
}

function sectionRow(section: Section): HTMLElement {
  return row(section.name, counted(section.end - section.start, "byte"), section);
}

function row(name: string, value: string, range: Field | Section): HTMLElement {
  return element(
    "div",
    "row",
    element("dt", "", shorten(name)),
    element("dd", "value", shorten(value)),
    element("dd", "range", byteRange(range)),
  );
}

function shorten(text: string): string {
  if (text.length <= MOST_CHARACTERS) return text;
  return `${text.slice(0, MOST_CHARACTERS)}… (${counted(text.length, "character")})`;
}
