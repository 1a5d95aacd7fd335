// PNG and APNG: https://www.w3.org/TR/png-3/

import { zlibSync } from "fflate";
import { chunk, SIGNATURE, words } from "../../../lib/png/chunk.ts";
import { type Chunk, framingOf } from "../../../shared/png/chunks.ts";
import { checkedHeader, type Header } from "../../../shared/png/rows.ts";
import { fault, MOST_PIXELS, viewOf } from "../../../shared/web-chunks.ts";
import { type Bytes, type Container, type Frame, stillFrame } from "./container.ts";
import { checkedRows, type PixelStream } from "./png-rows.ts";

const ANIMATION_CONTROL_LENGTH = 8;
const FRAME_CONTROL_LENGTH = 26;
const SEQUENCE_NUMBER_LENGTH = 4;
const DISPOSALS = ["keep", "clear", "restore"] as const;

/** With what its `fcTL` says, if it has one. */
interface Stream extends PixelStream {
  control?: Omit<Frame, "still">;
}

/** The stills have no profile, gamma or orientation, so that no browser applies any. */
export function splitPng(file: Bytes): Container {
  const framing = framingOf(file);
  const { chunks } = framing;
  const header = checkedHeader(framing, MOST_PIXELS);
  // A palette, a key colour and an animation count only if they come before the pixels.
  const firstPixels = chunks.findIndex(({ type }) => type === "IDAT");
  const leading = chunks.slice(0, Math.max(0, firstPixels));
  const animation = animationOf(leading);
  const streams = animation ? animatedStreams(chunks, header) : [mainStream(chunks, header)];
  const palette = leading
    .filter(({ type }) => type === "PLTE" || type === "tRNS")
    .map(({ type, data }) => chunk(type, data));

  // The last may have been cut off before its pixels.
  if (streams.at(-1)?.pieces.length === 0) streams.pop();
  const frames = streams.map((stream) => ({
    ...stillFrame(() => stillOf(stream.header, palette, checkedRows(stream, framing.damage))),
    ...stream.control,
  }));

  const stray = animation ? undefined : chunks.find(({ type }) => type === "fdAT");
  let damage: Container["damage"];
  if (frames.length < (animation?.count ?? 1)) {
    damage = framing.damage ?? fault("corrupt", "the PNG lacks a sound frame", file.length);
  } else if (stray) {
    damage = fault("corrupt", "the PNG has frames, but no sound acTL chunk", stray.start);
  }
  const page = animation && header;
  return { frames, page, iterations: animation?.iterations, isDeep: header.depth === 16, damage };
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
    const control = controlOf(view);
    const fits = control.x + width <= header.width && control.y + height <= header.height;
    if (!fits || width * height === 0) break;
    streams.push({ start, header: { ...header, width, height }, pieces: [], control });
  }
  return streams;
}

function controlOf(view: DataView): Omit<Frame, "still"> {
  return {
    x: view.getUint32(12),
    y: view.getUint32(16),
    milliseconds: Math.round((1000 * view.getUint16(20)) / (view.getUint16(22) || 100)),
    dispose: DISPOSALS[view.getUint8(24)] ?? "keep",
    blends: view.getUint8(25) === 1,
  };
}

function stillOf(header: Header, palette: Bytes[], rows: Bytes): Bytes[] {
  const { width, height, depth, colorType, isInterlaced } = header;
  const layout = [depth, colorType, 0, 0, Number(isInterlaced)];
  return [
    Uint8Array.from(SIGNATURE),
    chunk("IHDR", Uint8Array.of(...words(width, height), ...layout)),
    ...palette,
    chunk("IDAT", zlibSync(rows, { level: 0 })),
    chunk("IEND"),
  ];
}
