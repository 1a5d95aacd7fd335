// The limits of a zip without Zip64 extensions, leaving room for the central directory.

const MAX_MEMBERS = 0xfffe;
const MAX_BYTES = 0xf000_0000;

export function checkZipLimits(memberCount: number, byteLength: number): void {
  if (memberCount > MAX_MEMBERS || byteLength > MAX_BYTES)
    throw new Error("a zip holds at most 65,534 files and 4 GB; choose fewer");
}
