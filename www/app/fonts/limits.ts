/** The maximum length of a specimen's sample text, in characters. */
export const MAX_TEXT_LENGTH = 300;
