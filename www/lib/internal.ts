// The internals that the viewer, the element and the command use beyond the public API. From this
// folder, they import only this file and the public entry points. None of this is exported from the
// package.

export { joined } from "./bytes.ts";
export { type Basis, basisOf, canCompareSamples, notesOn } from "./compare/basis.ts";
export * from "./compare/channels.ts";
export { readColorModel } from "./compare/color-model.ts";
export { amplificationFor, Difference, MAX_STOPS } from "./compare/difference.ts";
export * from "./compare/lanes.ts";
export { PLAIN_MIFF, pngAsMiff } from "./compare/png.ts";
export { type Figures, psnrOf, Tally } from "./compare/tally.ts";
export { framesFrom } from "./decode.ts";
export { allocate } from "./frame.ts";
export * from "./geometry.ts";
export { classOf } from "./host.ts";
export { messageOf } from "./message.ts";
export { asSource, type GrowingReader, StreamState } from "./reader.ts";
export { locatePixel, readChannels, readMask } from "./samples.ts";
export { NO_LIMITS } from "./settings.ts";
export { StreamReader } from "./stream.ts";
export type { FrameListing, FramePlace } from "./types.ts";
export { type Unwrapped, unwrap, unwrappedPieces } from "./unwrap.ts";
export { loadDecoders } from "./wasm/modules.ts";
export type { ByteRange, Findings } from "./wasm/values.ts";
