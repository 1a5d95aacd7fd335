import type { Font, FontRange, Glyph } from "../../lib/index.ts";
import type { Strip } from "./strip.ts";

/** Gives a subfont, or nothing if it cannot be read. */
type StripLoader = () => Promise<Strip | undefined>;
/** Looks for a subfont by the name that a font gives it. */
export type SubfontFinder = (name: string) => StripLoader | undefined;

export interface PlacedGlyph extends Glyph {
  strip: Strip;
  /** Its number in the subfont. */
  index: number;
  /** The subfont's name. */
  source: string;
}

const LAST_CODE_POINT = 0x10ffff;

/** Characters to glyphs, across subfonts that are read when first needed. */
export class Typeface {
  readonly height: number;
  readonly ascent: number;
  /** How many characters lie in a range whose subfont is at hand. */
  readonly size: number;
  readonly #ranges: FontRange[];
  readonly #loaders = new Map<string, StripLoader | undefined>();
  readonly #strips = new Map<string, Promise<Strip | undefined> | undefined>();
  /** Those characters, in order and without overlaps. */
  readonly #runs: { min: number; max: number }[] = [];

  constructor(
    { height, ascent, ranges }: Pick<Font, "height" | "ascent" | "ranges">,
    find: SubfontFinder,
  ) {
    this.height = height;
    this.ascent = ascent;
    this.#ranges = ranges;
    for (const { name } of ranges)
      if (!this.#loaders.has(name)) this.#loaders.set(name, find(name));
    let next = 0;
    for (const range of ranges.filter(({ name }) => this.has(name)).sort((a, b) => a.min - b.min)) {
      const run = { min: Math.max(next, range.min), max: Math.min(LAST_CODE_POINT, range.max) };
      if (run.min > run.max) continue;
      this.#runs.push(run);
      next = run.max + 1;
    }
    this.size = this.#runs.reduce((size, { min, max }) => size + max - min + 1, 0);
  }

  /** A subfont does not say which characters it holds, so the `first` must be given. */
  static ofStrip(strip: Strip, first: number): Typeface {
    const ranges = [{ min: first, max: first + strip.n - 1, offset: 0, name: "" }];
    return new Typeface(
      { height: strip.height, ascent: strip.ascent, ranges },
      () => async () => strip,
    );
  }

  /** Whether a subfont is at hand. */
  has(name: string): boolean {
    return this.#loaders.get(name) !== undefined;
  }

  get missing(): string[] {
    return [...this.#loaders.keys()].filter((name) => !this.has(name));
  }

  /** The character at a place from 0 to `size`. */
  codeAt(place: number): number {
    let rest = place;
    for (const { min, max } of this.#runs) {
      if (rest <= max - min) return min + rest;
      rest -= max - min + 1;
    }
    return 0;
  }

  /** The place of a character, or of the first after it. */
  placeOf(code: number): number {
    const before = this.#runs.filter(({ min }) => min < code);
    return before.reduce((place, { min, max }) => place + Math.min(max + 1, code) - min, 0);
  }

  /** Ranges may overlap. The first that holds the character counts, even if its subfont lacks the glyph. */
  rangeOf(code: number): FontRange | undefined {
    return this.#ranges.find(({ min, max }) => min <= code && code <= max);
  }

  async glyph(code: number): Promise<PlacedGlyph | undefined> {
    const range = this.rangeOf(code);
    const strip = range && (await this.strip(range.name));
    if (!range || !strip) return undefined;
    const index = code - range.min + range.offset;
    const glyph = strip.glyphs[index];
    return glyph?.width ? { ...glyph, strip, index, source: range.name } : undefined;
  }

  async strip(name: string): Promise<Strip | undefined> {
    if (!this.#strips.has(name))
      this.#strips.set(
        name,
        this.#loaders
          .get(name)?.()
          .catch(() => undefined),
      );
    return this.#strips.get(name);
  }
}

/** By custom, a subfont of characters past Latin-1 is named for the first: `k12.3000`, `jis5600.16`. */
export function guessFirstCode(name: string): number {
  return Number.parseInt(
    name.match(/(?<![0-9a-f])([0-9a-f]{4})(-[0-9a-f]{4})?(\.\d\d?)?$/i)?.[1] ?? "0",
    16,
  );
}
