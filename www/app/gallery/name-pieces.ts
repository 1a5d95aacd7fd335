// Which parts of a long name a card keeps when it has no room for all of it.

export interface NamePiece {
  text: string;
  /** Whether the piece always shows. The others are cut short with an ellipsis. */
  isKept: boolean;
}

/** So many characters at the start of a name show in any case. */
const VISIBLE_START = 5;
const KEPT_AT_END = 7;
const KEPT_BEFORE_DIFFERENCE = 2;
const KEPT_AFTER_DIFFERENCE = 2;

/** Keeps the characters around the place where the name first differs from each neighbour, or else its ending. */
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
