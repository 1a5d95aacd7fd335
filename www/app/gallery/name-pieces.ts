// Chooses which parts of a long name stay visible when a card has no room for all of it.

export interface NamePiece {
  text: string;
  /** Whether the piece is always shown in full. Other pieces may be truncated with an ellipsis. */
  isKept: boolean;
}

/** The number of characters at the start of a name that are always visible. */
const VISIBLE_START = 5;
const KEPT_AT_END = 7;
const KEPT_BEFORE_DIFFERENCE = 2;
const KEPT_AFTER_DIFFERENCE = 2;

/**
 * Splits `name` into pieces. The pieces with `isKept` surround the first character at which `name`
 * differs from each of its `neighbours`. If no such character lies past `VISIBLE_START`, the end of
 * the name is kept instead.
 */
export function namePieces(name: string, neighbours: string[]): NamePiece[] {
  const characters = [...name];
  const differences = neighbours
    .filter((other) => other !== name)
    .map((other) => firstDifference(characters, [...other]))
    .filter((position) => position >= VISIBLE_START);
  const isKeptAt = (index: number) =>
    differences.length > 0
      ? differences.some(
          (position) =>
            index >= position - KEPT_BEFORE_DIFFERENCE && index <= position + KEPT_AFTER_DIFFERENCE,
        )
      : index >= characters.length - KEPT_AT_END;

  const pieces: NamePiece[] = [];
  for (const [index, text] of characters.entries()) {
    const last = pieces.at(-1);
    const isKept = isKeptAt(index);
    if (last?.isKept === isKept) last.text += text;
    else pieces.push({ text, isKept });
  }
  return pieces;
}

function firstDifference(one: string[], other: string[]): number {
  const position = one.findIndex((character, index) => character !== other[index]);
  return position < 0 ? one.length : position;
}
