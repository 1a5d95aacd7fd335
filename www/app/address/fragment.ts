// Parses and formats the fragment of the page's URL, which holds the view. Anyone can write a link,
// so every value is validated.

import { MAX_STOPS } from "../../lib/internal.ts";
import { BACKGROUNDS } from "../../view/canvas/decoration.ts";
import { MAX_TEXT_LENGTH } from "../fonts/limits.ts";
import { formatParameters } from "./query.ts";

/** Returns undefined for an invalid value. */
type Parser<Value> = (text: string) => Value | undefined;

const MAX_ZOOM = 1024;

const DECIMAL = /^-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

function number(isValid: (value: number) => boolean = () => true): Parser<number> {
  return (text) => {
    const value = Number(text);
    return DECIMAL.test(text) && Number.isFinite(value) && isValid(value) ? value : undefined;
  };
}

function oneOf<Value extends string>(...values: readonly Value[]): Parser<Value> {
  return (text) => values.find((value) => value === text);
}

function matching(pattern: RegExp): Parser<string> {
  return (text) => (pattern.test(text) ? text : undefined);
}

const anyText: Parser<string> = (text) => text;
const flag: Parser<boolean> = (text) => (text === "0" || text === "1" ? text === "1" : undefined);
const zoomFactor = number((zoom) => zoom > 0 && zoom <= MAX_ZOOM);

/**
 * The parser of each fragment parameter, in the order in which a link lists the parameters.
 * docs/hosting.md says what each parameter means.
 */
const PARSERS = {
  file: anyText,
  frame: number((frame) => Number.isInteger(frame) && frame >= 0),
  composed: flag,
  zoom: (text: string) => (text === "fit" ? "fit" : zoomFactor(text)),
  x: number(Number.isInteger),
  y: number(Number.isInteger),
  cx: number(),
  cy: number(),
  channel: anyText,
  stops: number((stops) => Math.abs(stops) <= MAX_STOPS),
  black: number(),
  white: number(),
  gamma: number((gamma) => gamma > 0),
  falsecolor: flag,
  marks: matching(/^[a-z,]+$/),
  background: oneOf(...BACKGROUNDS),
  grid: flag,
  proportions: flag,
  palette: oneOf("first-edition"),
  first: matching(/^[0-9a-f]{1,5}$/i),
  text: matching(new RegExp(`^\\P{Cc}{0,${MAX_TEXT_LENGTH}}$`, "u")),
};

/** The view that a link describes. A missing parameter means that setting's default. */
export type LinkedView = { [Name in keyof typeof PARSERS]?: ReturnType<(typeof PARSERS)[Name]> };

const NAMES = Object.keys(PARSERS) as (keyof LinkedView)[];

/** Ignores unknown names and bad values. */
export function parseFragment(fragment: string): LinkedView {
  const parameters = new URLSearchParams(fragment.replace(/^#/, ""));
  const entries = NAMES.flatMap((name) => {
    const text = parameters.get(name);
    const value = text === null ? undefined : PARSERS[name](text);
    return value === undefined ? [] : [[name, value]];
  });
  return Object.fromEntries(entries);
}

/** Returns the fragment without its leading `#`. */
export function formatFragment(view: LinkedView): string {
  const parameters = NAMES.flatMap((name): [string, string][] => {
    const value = view[name];
    return value === undefined
      ? []
      : [[name, `${typeof value === "boolean" ? Number(value) : value}`]];
  });
  return formatParameters(parameters);
}
