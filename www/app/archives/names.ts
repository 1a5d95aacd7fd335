// A member's name is only text: nothing is ever looked up or written by it.

/** The upper half of IBM's code page 437, which `TextDecoder` lacks. */
const DOS_LETTERS =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** Latin-1 stands in for an unknown encoding, since it keeps different names apart. */
export function tarName(bytes: Uint8Array): string {
  return decode(bytes, (byte) => String.fromCharCode(byte));
}

/** Many writers use UTF-8 without setting the flag for it, so it is always tried first. */
export function zipName(bytes: Uint8Array): string {
  return decode(bytes, (byte) => DOS_LETTERS[byte - 0x80] ?? String.fromCharCode(byte));
}

export function memberPath(name: string): string {
  const parts = name.split("/").filter((part) => part !== "" && part !== ".");
  return parts.join("/") || "unnamed";
}

function decode(bytes: Uint8Array, letterOf: (byte: number) => string): string {
  try {
    return utf8.decode(bytes);
  } catch {
    return Array.from(bytes, letterOf).join("");
  }
}
