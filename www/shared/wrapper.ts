/** How gzip, bzip2 and xz start. */
const SIGNATURES = [
  [0x1f, 0x8b],
  [0x42, 0x5a, 0x68],
  [0xfd, 0x37, 0x7a],
];

/** A quick test that needs no decoder. */
export function mayBeWrapped(start: Uint8Array): boolean {
  return SIGNATURES.some((signature) => signature.every((byte, at) => start[at] === byte));
}
