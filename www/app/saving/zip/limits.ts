// What a zip without the 64-bit extensions holds, with room for its directory.

const MAX_MEMBERS = 0xfffe;
const MAX_BYTES = 0xf000_0000;

export function checkZipLimits(memberCount: number, byteLength: number): void {
  if (memberCount > MAX_MEMBERS || byteLength > MAX_BYTES)
    throw new Error("a zip holds at most 65,534 files and 4 GB; choose fewer");
}
