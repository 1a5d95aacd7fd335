import { BlobWindow } from "./blob-window.ts";
import {
  type ArchiveLimits,
  DEFAULT_LIMITS,
  fault,
  type Unpacked,
  Unpacking,
} from "./unpacking.ts";
import { findDescriptor, type Measured } from "./zip-descriptor.ts";
import { type Directory, readDirectory } from "./zip-directory.ts";
import { type LocalEntry, readLocalHeader, type ZipEntry } from "./zip-header.ts";
import { unpackMember } from "./zip-member.ts";

export async function unpackZip(
  file: Blob,
  limits: ArchiveLimits = DEFAULT_LIMITS,
): Promise<Unpacked> {
  const [window, unpacking] = [new BlobWindow(file), new Unpacking(limits)];
  try {
    const directory = await readDirectory(window, limits.members);
    await (directory ? unpackListed(window, directory, unpacking) : salvage(window, unpacking));
  } catch (error) {
    unpacking.report(error);
  }
  return unpacking.finish();
}

async function unpackListed(
  file: BlobWindow,
  { entries, start, zipEnd }: Directory,
  unpacking: Unpacking,
): Promise<void> {
  let readUpTo = 0;
  for (const [index, entry] of entries.entries()) {
    unpacking.countEntry(entry.offset);
    // No byte is read twice, or a small zip could list the same data again and again.
    if (entry.offset < readUpTo) {
      unpacking.leaveOut(entry, "overlaps another");
      continue;
    }
    const local = await readLocalHeader(file, entry.offset);
    readUpTo = local?.dataAt ?? entry.offset;
    const nextAt = Math.min(entries[index + 1]?.offset ?? start, start);
    if (!local || !haveSameName(local, entry)) unpacking.leaveOut(entry, "has a damaged header");
    else if (local.dataAt + entry.packedSize > nextAt)
      unpacking.leaveOut(entry, "overlaps another");
    else await unpackMember(file, entry, local.dataAt, unpacking);
  }
  if (await readLocalHeader(file, zipEnd)) {
    throw fault("members follow the zip's end, and are not read", zipEnd);
  }
}

/** Goes from each member to the next, for as long as there is one. */
async function salvage(file: BlobWindow, unpacking: Unpacking): Promise<void> {
  let offset = 0;
  for (;;) {
    const local = await readLocalHeader(file, offset);
    if (!local) break;
    unpacking.countEntry(offset);
    const measured = await measure(file, local);
    if (!measured) {
      unpacking.leaveOut(local, "is cut short");
      offset = file.size;
      break;
    }
    await unpackMember(file, measured.entry, local.dataAt, unpacking);
    offset = measured.end;
  }
  throw fault(
    "the zip is cut short or its directory is damaged, so members may be missing",
    offset,
  );
}

async function measure(file: BlobWindow, entry: LocalEntry): Promise<Measured | undefined> {
  if (entry.hasDescriptor) return findDescriptor(file, entry);
  const end = entry.dataAt + entry.packedSize;
  return end <= file.size ? { entry, end } : undefined;
}

function haveSameName({ nameBytes: one }: ZipEntry, { nameBytes: other }: ZipEntry): boolean {
  return one.length === other.length && one.every((byte, at) => byte === other[at]);
}
