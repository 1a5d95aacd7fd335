// PNG and APNG: https://www.w3.org/TR/png-3/

import { type Chunk, framingOf } from "../../../common/png/chunks.ts";
import { checkedHeader, type Header, inflatedLength } from "../../../common/png/rows.ts";
import { fault, MOST_PIXELS, viewOf } from "../../../common/reading.ts";
import { chunk, SIGNATURE, words } from "../../../lib/png/chunk.ts";
import { type Bytes, type Container, type Frame, stillFrame } from "./container.ts";

const ANIMATION_CONTROL_LENGTH = 8;
const FRAME_CONTROL_LENGTH = 26;
const SEQUENCE_NUMBER_LENGTH = 4;
const DISPOSALS = ["keep", "clear", "restore"] as const;

/** A frame's own zlib stream, and what its `fcTL` says if it has one. */
interface Stream {
  start: number;
  header: Header;
  pieces: Bytes[];
  control?: Omit<Frame, "still">;
}

/** The stills have no profile, gamma or orientation, so that no browser applies any. */
export async function splitPng(file: Bytes): Promise<Container> {
  const framing = framingOf(file);
  const { chunks } = framing;
  const header = checkedHeader(framing, MOST_PIXELS);
  const animation = animationOf(chunks);
  const streams = animation ? animatedStreams(chunks, header) : [mainStream(chunks, header)];
  const palette = chunks
    .filter(({ type }) => type === "PLTE" || type === "tRNS")
    .map(({ type, data }) => chunk(type, data));

  const frames: Frame[] = [];
  for (const stream of streams) {
    if (!(await hasAllRows(stream))) break;
    frames.push({ ...stillFrame(stillOf(stream, palette)), ...stream.control });
  }
  const lost = streams[frames.length];
  const isWhole = frames.length >= (animation?.count ?? 1);
  const cause = lost ? "the PNG has too few rows" : "the PNG lacks a frame that it declares";
  return {
    frames,
    page: animation && header,
    iterations: animation?.iterations,
    isDeep: header.depth === 16,
    damage: isWhole
      ? undefined
      : (framing.damage ?? fault("corrupt", cause, lost?.start ?? file.length)),
  };
}

function animationOf(chunks: Chunk[]): { count: number; iterations: number } | undefined {
  const control = chunks.find(({ type }) => type === "acTL")?.data;
  if (control?.length !== ANIMATION_CONTROL_LENGTH) return undefined;
  const [count, iterations] = [viewOf(control).getUint32(0), viewOf(control).getUint32(4)];
  return count > 0 ? { count, iterations } : undefined;
}

function mainStream(chunks: Chunk[], header: Header): Stream {
  const own = chunks.filter(({ type }) => type === "IDAT");
  return { start: own[0]?.start ?? SIGNATURE.length, header, pieces: own.map(({ data }) => data) };
}

/** An `IDAT` before the first `fcTL` is a stand-in for programs that cannot animate, and no frame. */
function animatedStreams(chunks: Chunk[], header: Header): Stream[] {
  const streams: Stream[] = [];
  let sequenceNumber = 0;
  for (const { type, data, start } of chunks) {
    if (type === "IDAT") streams.at(-1)?.pieces.push(data);
    if (type !== "fcTL" && type !== "fdAT") continue;
    const least = type === "fcTL" ? FRAME_CONTROL_LENGTH : SEQUENCE_NUMBER_LENGTH;
    // A gap in the numbers is a chunk that failed its checksum.
    if (data.length < least || viewOf(data).getUint32(0) !== sequenceNumber++) break;
    if (type === "fdAT") {
      streams.at(-1)?.pieces.push(data.subarray(SEQUENCE_NUMBER_LENGTH));
      continue;
    }
    const view = viewOf(data);
    const [width, height] = [view.getUint32(4), view.getUint32(8)];
    if (width > header.width || height > header.height) break;
    streams.push({
      start,
      header: { ...header, width, height },
      pieces: [],
      control: controlOf(view),
    });
  }
  return streams;
}

function controlOf(view: DataView): Stream["control"] {
  return {
    x: view.getUint32(12),
    y: view.getUint32(16),
    milliseconds: Math.round((1000 * view.getUint16(20)) / (view.getUint16(22) || 100)),
    dispose: DISPOSALS[view.getUint8(24)] ?? "keep",
    blends: view.getUint8(25) === 1,
  };
}

/** Firefox fills missing rows with white, and reports nothing. */
async function hasAllRows({ header, pieces }: Stream): Promise<boolean> {
  const rows = new Blob(pieces)
    .stream()
    .pipeThrough(new DecompressionStream("deflate"))
    .getReader();
  try {
    for (let missing = inflatedLength(header); missing > 0; ) {
      const { value } = await rows.read();
      if (!value) return false;
      missing -= value.length;
    }
    return true;
  } catch {
    return false;
  } finally {
    rows.cancel().catch(() => {});
  }
}

function stillOf({ header, pieces }: Stream, palette: Bytes[]): Bytes[] {
  const { width, height, depth, colorType, isInterlaced } = header;
  const layout = [depth, colorType, 0, 0, Number(isInterlaced)];
  return [
    Uint8Array.from(SIGNATURE),
    chunk("IHDR", Uint8Array.of(...words(width, height), ...layout)),
    ...palette,
    ...pieces.map((piece) => chunk("IDAT", piece)),
    chunk("IEND"),
  ];
}
