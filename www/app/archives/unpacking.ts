// What has come out of an archive so far, what has not, and how much more may.

import { messageOf } from "../../lib/internal.ts";
import { toProblem } from "../../shared/problem.ts";
import { byteSize, clipped, counted, grouped, visible } from "../../shared/wording.ts";
import { memberPath } from "./names.ts";

export interface Member {
  path: string;
  content: Blob;
}

export interface Unpacked {
  members: Member[];
  /** Why the rest is missing, if some is: a lower-case sentence naming the cause and the byte offset. */
  problem?: string;
}

export interface ArchiveLimits {
  /** Folders count too. */
  members: number;
  /** Of all members together, once unpacked. */
  bytes: number;
}

/** An entry, by its name in the archive and the offset of its header. */
export interface Place {
  name: string;
  offset: number;
}

export const DEFAULT_LIMITS: ArchiveLimits = { members: 100_000, bytes: 1 << 30 };

const MOST_NAMED_MEMBERS = 3;
const MOST_NAME_LENGTH = 200;

/** To be thrown where an archive cannot be read any further. */
export function fault(reason: string, offset: number): Error {
  return new Error(messageOf({ reason, offset }));
}

export class Unpacking {
  readonly #limits: ArchiveLimits;
  readonly #members: Member[] = [];
  readonly #archiveProblems: string[] = [];
  readonly #memberProblems: string[] = [];
  #leftOut = 0;
  #entries = 0;
  #bytes = 0;

  constructor(limits: ArchiveLimits) {
    this.#limits = limits;
  }

  /** These two throw once the limit is passed. */
  countEntry(offset: number): void {
    const most = this.#limits.members;
    if (++this.#entries <= most) return;
    throw fault(
      `the archive has more files and folders than the limit of ${grouped(most)}`,
      offset,
    );
  }

  countBytes(length: number, offset: number): void {
    this.#bytes += length;
    if (this.#bytes <= this.#limits.bytes) return;
    const most = byteSize(this.#limits.bytes);
    throw fault(`the archive unpacks to more than the limit of ${most}`, offset);
  }

  add({ name }: Place, content = new Blob([])): void {
    this.#members.push({ path: memberPath(name), content });
  }

  /** `flaw` follows the member's name, as in "is encrypted". */
  leaveOut({ name, offset }: Place, flaw: string): void {
    if (++this.#leftOut > MOST_NAMED_MEMBERS) return;
    const shown = visible(clipped(memberPath(name), MOST_NAME_LENGTH)).replaceAll("\n", " ");
    this.#memberProblems.push(messageOf({ reason: `the member “${shown}” ${flaw}`, offset }));
  }

  report(error: unknown): void {
    this.#archiveProblems.push(toProblem(error).message);
  }

  finish(): Unpacked {
    const [members, unnamed] = [this.#members, this.#leftOut - MOST_NAMED_MEMBERS];
    const problems = [...this.#archiveProblems, ...this.#memberProblems];
    if (unnamed > 0) problems.push(`and ${counted(unnamed, "more member")} cannot be read`);
    return problems.length > 0 ? { members, problem: problems.join("; ") } : { members };
  }
}
