// A picture of the project's own: dithered hills and a lake at dusk.

/** @typedef {[red: number, green: number, blue: number]} Color */

const SKY = [0x1b1f4a, 0x3b2d6b, 0x7a3d80, 0xc4527a, 0xf07f6a, 0xffb870, 0xffe2a0];
const SUN = 0xfff6d8;
/** From the farthest to the nearest: colour, mean height as a share of the sky, and phase. */
const HILLS = /** @type {const} */ ([
  [0x9a4a7c, 0.25, 1],
  [0x5c3270, 0.15, 4],
  [0x27204e, 0.06, 8.5],
]);
const BAYER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5];

/**
 * Pixels row by row from the top.
 * @param {number} width
 * @param {number} height
 * @returns {Color[]}
 */
export function drawDusk(width, height) {
  const horizon = Math.round(height * 0.68);
  return Array.from({ length: width * height }, (_, index) => {
    const [x, y] = [index % width, Math.floor(index / width)];
    const threshold = (BAYER[(y % 4) * 4 + (x % 4)] ?? 0) / 16;
    const depth = Math.max(0, y - horizon + 1);
    const ripple = Math.sin(y * 1.9) * depth * 0.12;
    const altitude = depth > 0 ? depth * 1.5 : horizon - y;
    const color = colorAt((x + ripple) / horizon, altitude / horizon, threshold);
    const light = depth > 0 ? 0.78 : 1;
    return [(color >> 16) * light, ((color >> 8) & 255) * light, (color & 255) * light];
  });
}

/**
 * @param {number} across
 * @param {number} up
 * @param {number} threshold
 */
function colorAt(across, up, threshold) {
  const hill = HILLS.findLast(([, level, phase]) => {
    const waves = [1, 2.3, 5.1, 11].map(
      (rate) => Math.sin(across * 3.1 * rate + phase * rate) / rate,
    );
    return up < level + 0.06 * waves.reduce((sum, wave) => sum + wave);
  });
  if (hill) return hill[0];
  const fromSun = Math.hypot(across - 1.25, up - 0.36);
  if (fromSun < 0.14) return SUN;
  const glow = Math.min(1, Math.max(0, 1.12 - up * 0.95 - fromSun * 0.24));
  return SKY[Math.floor(glow * (SKY.length - 1) + threshold)] ?? SUN;
}
