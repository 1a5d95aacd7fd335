/** The number of leading bytes that `archiveKind` needs: one tar header. */
export const ARCHIVE_SIGNATURE_LENGTH = 512;

/**
 * A zip starts with one of these: a member's header, the end record (if the zip is empty), or
 * either of the two markers of a split zip.
 */
const ZIP_SIGNATURES = ["PK\x03\x04", "PK\x05\x06", "PK\x07\x08", "PK00"];
const CHECKSUM_START = 148;
const CHECKSUM_END = 156;
const SPACE = 0x20;

export function archiveKind(start: Uint8Array): "tar" | "zip" | undefined {
  if (isTarHeader(start)) return "tar";
  return ZIP_SIGNATURES.includes(String.fromCharCode(...start.subarray(0, 4))) ? "zip" : undefined;
}

/** Recognises a tar header by its checksum, since V7 and early Plan 9 tars have no magic number. */
export function isTarHeader(block: Uint8Array): boolean {
  if (block.length < ARCHIVE_SIGNATURE_LENGTH) return false;
  const field = String.fromCharCode(...block.subarray(CHECKSUM_START, CHECKSUM_END));
  const digits = /^ *([0-7]+)(?:[ \0]|$)/.exec(field)?.[1];
  if (!digits) return false;
  // Some old tar programs summed the bytes as signed values, so accept either sum.
  let unsigned = 0;
  let signed = 0;
  for (let at = 0; at < ARCHIVE_SIGNATURE_LENGTH; at++) {
    const byte = at >= CHECKSUM_START && at < CHECKSUM_END ? SPACE : (block[at] ?? 0);
    unsigned += byte;
    signed += (byte << 24) >> 24;
  }
  return [unsigned, signed].includes(Number.parseInt(digits, 8));
}
