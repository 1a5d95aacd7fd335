// The types, limits and helpers that the tar and zip readers share.

import { messageOf } from "../../lib/internal.ts";
import { fileNameOf } from "../../shared/names.ts";
import type { Problem } from "../../shared/problem.ts";
import { byteSize, grouped } from "../../shared/wording.ts";

export interface Member {
  /** The path is only a label: it is never used to read or write the file system. */
  path: string;
  /** Empty if the member has a `failure`. */
  file: File;
  failure?: Problem;
}

export interface Unpacked {
  members: Member[];
  /** The error that stopped the unpacking, or that may otherwise have left `members` incomplete. */
  problem?: Problem;
}

export interface ArchiveLimits {
  /** The number of members, including folders. */
  members: number;
  /** The total unpacked size of all members. */
  bytes: number;
}

export const DEFAULT_LIMITS: ArchiveLimits = { members: 100_000, bytes: 1 << 30 };

/**
 * Once a member's byte arrays reach this total length, they are merged into a blob, which a browser
 * can keep on disk.
 */
const MAX_UNMERGED_LENGTH = 16 << 20;

export function archiveProblem(reason: string, offset?: number): Problem {
  return { message: messageOf({ reason, offset }), reason, offset };
}

/** Throws if the members or bytes in `used` exceed `limits`. */
export function checkLimits(used: ArchiveLimits, limits: ArchiveLimits, offset?: number): void {
  if (used.members > limits.members) {
    const limit = grouped(limits.members);
    throw archiveProblem(
      `the archive has more files and folders than the limit of ${limit}`,
      offset,
    );
  }
  if (used.bytes > limits.bytes) {
    throw archiveProblem(
      `the archive unpacks to more than the limit of ${byteSize(limits.bytes)}`,
      offset,
    );
  }
}

export function memberOf(name: string, parts: BlobPart[], failure?: Problem): Member {
  const path = memberPath(name);
  return { path, file: new File(parts, fileNameOf(path)), failure };
}

export function memberPath(name: string): string {
  const parts = name.split("/").filter((part) => part !== "" && part !== ".");
  return parts.join("/") || "unnamed";
}

/**
 * Returns the placeholder for a symbolic link or a device. These have no content, so skipping them
 * loses nothing.
 */
export function specialMember(name: string): Member {
  return memberOf(name, [], { kind: "ignored", message: "it is a symbolic link or a device" });
}

/** Gathers a member's bytes as they are unpacked. */
export class MemberBuffer {
  readonly parts: BlobPart[] = [];
  length = 0;
  #unmergedLength = 0;

  push(piece: Uint8Array<ArrayBuffer>): void {
    this.parts.push(piece);
    this.length += piece.length;
    this.#unmergedLength += piece.length;
    if (this.#unmergedLength < MAX_UNMERGED_LENGTH) return;
    this.parts.push(new Blob(this.parts.splice(0)));
    this.#unmergedLength = 0;
  }
}
