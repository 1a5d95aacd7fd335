// Files whose content does not matter, made on the spot.

/** @type {(width: number, height: number, keys?: string) => Buffer} */
export function miffHeader(width, height, keys = "") {
  return Buffer.from(
    `id=ImageMagick version=1.0 columns=${width} rows=${height} ${keys}\n\f\n:\x1a`,
  );
}

/**
 * Uncompressed 8-bit RGB.
 * @type {(width: number, height: number, keys?: string) => Buffer}
 */
export function flatMiff(width, height, keys) {
  return Buffer.concat([miffHeader(width, height, keys), Buffer.alloc(3 * width * height, "rgb!")]);
}
