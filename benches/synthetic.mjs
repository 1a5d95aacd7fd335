// Builds simple MIFF files in memory.

/** @type {(width: number, height: number, keys?: string) => Buffer} */
export function miffHeader(width, height, keys = "") {
  return Buffer.from(
    `id=ImageMagick version=1.0 columns=${width} rows=${height} ${keys}\n\f\n:\x1a`,
  );
}

/**
 * Returns an uncompressed 8-bit RGB MIFF of a repeating pattern.
 * @type {(width: number, height: number, keys?: string) => Buffer}
 */
export function flatMiff(width, height, keys) {
  return Buffer.concat([miffHeader(width, height, keys), Buffer.alloc(3 * width * height, "rgb!")]);
}

/**
 * Returns a picture as an uncompressed RGB MIFF, of 8 or 16 bits.
 * @type {(picture: import("./pictures.mjs").Pixels, depth?: number, keys?: string) => Buffer}
 */
export function photoMiff({ width, height, data }, depth = 8, keys = "") {
  const samples = Buffer.alloc((3 * width * height * depth) / 8);
  for (let from = 0, to = 0; from < data.length; from += from % 4 === 2 ? 2 : 1) {
    for (let bits = 0; bits < depth; bits += 8) samples[to++] = data[from] ?? 0;
  }
  return Buffer.concat([miffHeader(width, height, `depth=${depth} ${keys}`), samples]);
}
