/** Of the text that a specimen sets, in characters. */
export const MAX_TEXT_LENGTH = 300;
