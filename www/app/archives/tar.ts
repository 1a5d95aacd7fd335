// Reads a tar. The `modern-tar` library is not used, since it mistakes a sparse member for a
// regular file.

import { type Problem, toProblem } from "../../shared/problem.ts";
import { byteSize } from "../../shared/wording.ts";
import { ByteReader } from "../kit/byte-reader.ts";
import { isTarHeader } from "./signature.ts";
import {
  BLOCK_LENGTH,
  isExtension,
  type Overrides,
  parseHeader,
  parsePax,
  type TarHeader,
  textOf,
} from "./tar-header.ts";
import {
  type ArchiveLimits,
  archiveProblem,
  checkLimits,
  DEFAULT_LIMITS,
  type Member,
  MemberBuffer,
  memberOf,
  memberPath,
  specialMember,
  type Unpacked,
} from "./unpacking.ts";

const MAX_EXTENSION_LENGTH = 1 << 20;
/**
 * The maximum number of bytes that belong to no member, and so are not counted by `ArchiveLimits`:
 * extension records, sparse maps, and everything after the end marker.
 */
const MAX_OVERHEAD = 1 << 28;
/**
 * The offsets of the flag that means "another block of this sparse member's map follows". The first
 * is in the member's header, and the second is in each block of the map.
 */
const HEADER_CONTINUES_AT = 482;
const MAP_CONTINUES_AT = 504;
const UNSUPPORTED: Partial<Record<TarHeader["kind"], string>> = {
  sparse: "the member is sparse, which is not supported",
  continued: "the member starts in another volume",
};

/**
 * Unpacks a tar. Reads `pieces` to the end, so that a compressed tar's checksum is verified. If
 * damage or a limit stops it, the members before that point are returned with a `problem`.
 */
export function unpackTar(
  pieces: AsyncIterable<Uint8Array<ArrayBuffer>>,
  limits = DEFAULT_LIMITS,
): Promise<Unpacked> {
  return new TarReader(new ByteReader(pieces), limits).unpack();
}

class TarReader {
  readonly #input: ByteReader;
  readonly #limits: ArchiveLimits;
  readonly #used = { members: 0, bytes: 0 };
  readonly #members: Member[] = [];
  /** The latest member with each path, for resolving hard links. */
  readonly #byPath = new Map<string, Member>();
  #problem: Problem | undefined;
  #globalOverrides: Overrides = {};
  #overrides: Overrides = {};
  #overhead = 0;

  constructor(input: ByteReader, limits: ArchiveLimits) {
    this.#input = input;
    this.#limits = limits;
  }

  async unpack(): Promise<Unpacked> {
    try {
      await this.#readEntries();
    } catch (error) {
      this.#problem = toProblem(error);
    }
    await this.#input.close();
    return { members: this.#members, problem: this.#problem };
  }

  async #readEntries(): Promise<void> {
    for (;;) {
      const { offset } = this.#input;
      const block = await this.#take(BLOCK_LENGTH);
      if (block.every((byte) => byte === 0)) return this.#readPastEnd();
      // Stop here rather than search for the next header. Without this member's size, the search
      // could find a header of a tar that is nested inside the member.
      if (!isTarHeader(block)) throw archiveProblem("a tar header is damaged", offset);
      const header = parseHeader(block, offset, { ...this.#globalOverrides, ...this.#overrides });
      if (header.kind === "sparse" && block[HEADER_CONTINUES_AT]) await this.#skipSparseMap();
      if (isExtension(header.kind)) await this.#readExtension(header, offset);
      else await this.#readEntry(header, offset);
      // Skip the padding up to the next block.
      await this.#take(-header.size & (BLOCK_LENGTH - 1));
    }
  }

  async #readExtension({ kind, size }: TarHeader, offset: number): Promise<void> {
    if (size > MAX_EXTENSION_LENGTH) {
      throw archiveProblem(
        `an extended tar header is over ${byteSize(MAX_EXTENSION_LENGTH)}`,
        offset,
      );
    }
    this.#countOverhead(BLOCK_LENGTH + size);
    const data = await this.#take(size);
    if (kind === "long-name") this.#overrides.name = textOf(data);
    if (kind === "long-link") this.#overrides.target = textOf(data);
    if (kind === "pax") Object.assign(this.#overrides, parsePax(data, offset));
    if (kind === "global-pax") Object.assign(this.#globalOverrides, parsePax(data, offset));
  }

  async #readEntry({ kind, name, target, size }: TarHeader, offset: number): Promise<void> {
    const linked = kind === "hard-link" ? this.#byPath.get(memberPath(target)) : undefined;
    const addFailed = (reason: string) =>
      this.#add(memberOf(name, [], archiveProblem(reason, offset)));
    this.#overrides = {};
    this.#used.members++;
    this.#used.bytes += size + (linked?.file.size ?? 0);
    checkLimits(this.#used, this.#limits, offset);

    const content = new MemberBuffer();
    try {
      if (!(await this.#input.take(size, (piece) => content.push(piece)))) throw this.#truncation();
    } catch (error) {
      addFailed("the member is cut short");
      throw error;
    }
    if (kind === "file") this.#add(memberOf(name, content.parts));
    else if (kind === "special") this.#add(specialMember(name));
    else if (linked) this.#add(memberOf(name, [linked.file], linked.failure));
    else if (kind === "hard-link") addFailed("the member is a link to a file that the tar lacks");
    else if (UNSUPPORTED[kind]) addFailed(UNSUPPORTED[kind]);
  }

  #add(member: Member): void {
    this.#members.push(member);
    this.#byPath.set(member.path, member);
  }

  async #skipSparseMap(): Promise<void> {
    do this.#countOverhead(BLOCK_LENGTH);
    while ((await this.#take(BLOCK_LENGTH))[MAP_CONTINUES_AT]);
  }

  /**
   * Reads the data after the end marker. Any data is allowed there, but a tar header is reported as
   * a problem, since it means that members may have been missed.
   */
  async #readPastEnd(): Promise<void> {
    for (;;) {
      const { offset } = this.#input;
      const block = await this.#input.bytes(BLOCK_LENGTH);
      if (block.length === 0) return;
      this.#countOverhead(block.length);
      if (!isTarHeader(block)) continue;
      this.#problem ??= archiveProblem(
        "a header follows the tar's end marker, and is not read",
        offset,
      );
    }
  }

  #countOverhead(length: number): void {
    this.#overhead += length;
    if (this.#overhead <= MAX_OVERHEAD) return;
    const reason = `the tar has over ${byteSize(MAX_OVERHEAD)} that belongs to no member`;
    throw archiveProblem(reason, this.#input.offset);
  }

  async #take(length: number): Promise<Uint8Array> {
    const bytes = await this.#input.bytes(length);
    if (bytes.length < length) throw this.#truncation();
    return bytes;
  }

  #truncation(): Problem {
    return archiveProblem("the tar ends too soon", this.#input.offset);
  }
}
