/** The first bytes of gzip, bzip2, xz and compress files. */
const SIGNATURES = [
  [0x1f, 0x8b],
  [0x42, 0x5a, 0x68],
  [0xfd, 0x37, 0x7a],
  [0x1f, 0x9d],
];

/**
 * Whether a file starts like a gzip, bzip2, xz or compress file. This quick test does not load the
 * wasm.
 */
export function mayBeWrapped(start: Uint8Array): boolean {
  return SIGNATURES.some((signature) => signature.every((byte, at) => start[at] === byte));
}
