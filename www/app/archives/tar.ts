import { byteSize } from "../../shared/wording.ts";
import { PieceReader } from "./piece-reader.ts";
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
  DEFAULT_LIMITS,
  fault,
  type Unpacked,
  Unpacking,
} from "./unpacking.ts";

const MOST_EXTENSION_LENGTH = 1 << 20;
/** For what belongs to no member, and so escapes the limits: extensions, and all after the end. */
const MOST_OVERHEAD = 1 << 28;
/** A tape's record. Old writers fill up the last with whatever the one before it held. */
const RECORD_LENGTH = 20 * BLOCK_LENGTH;
/** Where a sparse member's header, and each block of its map, says that another block follows. */
const [HEADER_CONTINUES_AT, MAP_CONTINUES_AT] = [482, 504];

/** Reads `pieces` to their end, where a wrapper has its checksum, unless it has to give up. */
export async function unpackTar(
  pieces: AsyncIterable<Uint8Array>,
  limits: ArchiveLimits = DEFAULT_LIMITS,
): Promise<Unpacked> {
  return new TarReader(pieces, new Unpacking(limits)).unpack();
}

class TarReader {
  readonly #input: PieceReader;
  readonly #unpacking: Unpacking;
  /** The headers of the last record or so, by offset. */
  #recent: { offset: number; block: Uint8Array }[] = [];
  #globalOverrides: Overrides = {};
  #overrides: Overrides = {};
  #overhead = 0;
  #hasSourceFailed = false;

  constructor(pieces: AsyncIterable<Uint8Array>, unpacking: Unpacking) {
    this.#unpacking = unpacking;
    this.#input = new PieceReader(pieces, (error) => {
      this.#hasSourceFailed = true;
      unpacking.report(error);
    });
  }

  async unpack(): Promise<Unpacked> {
    try {
      await this.#readEntries();
    } catch (error) {
      // The source's own error says better why the tar is cut short.
      if (!this.#hasSourceFailed) this.#unpacking.report(error);
    }
    await this.#input.close();
    return this.#unpacking.finish();
  }

  async #readEntries(): Promise<void> {
    for (;;) {
      const { offset } = this.#input;
      const block = await this.#take(BLOCK_LENGTH);
      if (isBlank(block)) return this.#readPastEnd();
      // Without a size, the next header cannot be told from one in a tar within this one.
      if (!isTarHeader(block)) throw fault("a tar header is damaged", offset);
      this.#recent = this.#recent.filter((header) => header.offset >= offset - RECORD_LENGTH);
      this.#recent.push({ offset, block });
      const header = parseHeader(block, offset, { ...this.#globalOverrides, ...this.#overrides });
      if (isExtension(header.kind)) await this.#readExtension(header, offset);
      else await this.#readEntry(header, offset, block);
      await this.#take(-header.size & (BLOCK_LENGTH - 1));
    }
  }

  async #readExtension({ kind, size }: TarHeader, offset: number): Promise<void> {
    if (size > MOST_EXTENSION_LENGTH) {
      throw fault(`an extended tar header is over ${byteSize(MOST_EXTENSION_LENGTH)}`, offset);
    }
    this.#countOverhead(BLOCK_LENGTH + size);
    const data = await this.#take(size);
    if (kind === "long-name") this.#overrides.name = textOf(data);
    if (kind === "pax") Object.assign(this.#overrides, parsePax(data, offset));
    if (kind === "global-pax") Object.assign(this.#globalOverrides, parsePax(data, offset));
  }

  async #readEntry({ kind, name, size }: TarHeader, offset: number, block: Uint8Array) {
    const [unpacking, place] = [this.#unpacking, { name, offset }];
    this.#overrides = {};
    unpacking.countEntry(offset);
    unpacking.countBytes(size, offset);
    if (block[HEADER_CONTINUES_AT] && kind === "sparse") await this.#skipSparseMap();
    const content = await this.#input.blob(size);
    if (!content) {
      unpacking.leaveOut(place, "is cut short");
      throw this.#cut();
    }
    if (kind === "file" || kind === "special") unpacking.add(place, content);
    if (kind === "sparse") unpacking.leaveOut(place, "is sparse, which is not supported");
    if (kind === "continued") unpacking.leaveOut(place, "starts in another volume");
  }

  async #skipSparseMap(): Promise<void> {
    do this.#countOverhead(BLOCK_LENGTH);
    while ((await this.#take(BLOCK_LENGTH))[MAP_CONTINUES_AT]);
  }

  /** Anything may follow the end, but a header means that members would be missed. */
  async #readPastEnd(): Promise<void> {
    let isReported = false;
    for (;;) {
      const { offset } = this.#input;
      const block = await this.#input.bytes(BLOCK_LENGTH);
      if (block.length === 0) return;
      this.#countOverhead(block.length);
      if (isReported || !isTarHeader(block) || this.#isLeftOver(block, offset)) continue;
      this.#unpacking.report(
        fault("members follow the tar's end marker, and are not read", offset),
      );
      isReported = true;
    }
  }

  #isLeftOver(block: Uint8Array, offset: number): boolean {
    const original = this.#recent.find((header) => header.offset === offset - RECORD_LENGTH);
    const isInLastRecord = offset % RECORD_LENGTH !== 0;
    return isInLastRecord && !!original?.block.every((byte, at) => byte === block[at]);
  }

  #countOverhead(length: number): void {
    this.#overhead += length;
    if (this.#overhead <= MOST_OVERHEAD) return;
    const reason = `the tar has over ${byteSize(MOST_OVERHEAD)} that belongs to no member`;
    throw fault(reason, this.#input.offset);
  }

  async #take(length: number): Promise<Uint8Array> {
    const bytes = await this.#input.bytes(length);
    if (bytes.length < length) throw this.#cut();
    return bytes;
  }

  #cut(): Error {
    return fault("the tar ends too soon", this.#input.offset);
  }
}

function isBlank(block: Uint8Array): boolean {
  return block.every((byte) => byte === 0);
}
