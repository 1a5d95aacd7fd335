import type { Font, FontRange, Glyph } from "../../lib/index.ts";
import type { Strip } from "./strip.ts";

/** Loads a subfont. Resolves to undefined if it cannot be read. */
type StripLoader = () => Promise<Strip | undefined>;
/** Finds a subfont by its name in a font file. Returns undefined if it is missing. */
export type SubfontFinder = (name: string) => StripLoader | undefined;

/** A glyph, with the subfont that it comes from. */
export interface PlacedGlyph extends Glyph {
  strip: Strip;
  /** The glyph's index in the subfont. */
  index: number;
  /** The subfont's name. */
  source: string;
}

const LAST_CODE_POINT = 0x10ffff;

/**
 * Maps characters to glyphs, loading each subfont when it is first needed. A character's "place" is
 * its index among the available characters, in code point order.
 */
export class Typeface {
  readonly height: number;
  readonly ascent: number;
  /** The number of available characters: those in a range whose subfont was found. */
  readonly size: number;
  readonly #ranges: FontRange[];
  readonly #loaders = new Map<string, StripLoader | undefined>();
  readonly #strips = new Map<string, Promise<Strip | undefined> | undefined>();
  /** The available characters, as sorted ranges that do not overlap. */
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

  /**
   * Makes a typeface from a single subfont. A subfont does not record which characters it holds, so
   * the caller gives the `first` code point.
   */
  static ofStrip(strip: Strip, first: number): Typeface {
    const ranges = [{ min: first, max: first + strip.n - 1, offset: 0, name: "" }];
    return new Typeface(
      { height: strip.height, ascent: strip.ascent, ranges },
      () => async () => strip,
    );
  }

  /** Whether a subfont was found. It may still fail to load. */
  has(name: string): boolean {
    return this.#loaders.get(name) !== undefined;
  }

  get missing(): string[] {
    return [...this.#loaders.keys()].filter((name) => !this.has(name));
  }

  /** Returns the code point of the available character with index `place`, from 0 to `size - 1`. */
  codeAt(place: number): number {
    let rest = place;
    for (const { min, max } of this.#runs) {
      if (rest <= max - min) return min + rest;
      rest -= max - min + 1;
    }
    return 0;
  }

  /**
   * Returns a character's index among the available characters. If it is not available, returns the
   * index of the next one that is.
   */
  placeOf(code: number): number {
    const before = this.#runs.filter(({ min }) => min < code);
    return before.reduce((place, { min, max }) => place + Math.min(max + 1, code) - min, 0);
  }

  /**
   * Returns the first range that holds a character. Ranges may overlap. As in libdraw, the first
   * range is used even if its subfont lacks the glyph.
   */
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

/**
 * Guesses a subfont's first code point from its file name, or returns 0. By convention, a subfont
 * beyond Latin-1 has that code in its name, in hexadecimal: `k12.3000`, `jis5600.16`.
 */
export function guessFirstCode(name: string): number {
  return Number.parseInt(
    name.match(/(?<![0-9a-f])([0-9a-f]{4})(-[0-9a-f]{4})?(\.\d\d?)?$/i)?.[1] ?? "0",
    16,
  );
}
