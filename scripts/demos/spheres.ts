// A picfile: ray-traced spheres on a board that fades to nothing.

import { bytes, type Color, type Demo, grid, mix, paint, rgb } from "./drawing.ts";

type Vector = readonly [x: number, y: number, z: number];

const WIDTH = 384;
const HEIGHT = 288;
const EYE: Vector = [0, 2.1, -6];
const LIGHT = unit([-0.6, 1, -0.7]);
const SPHERES = [
  { centre: [0.1, 1, 0.5], radius: 1, color: 0xd8433b, gloss: 0.3 },
  { centre: [-1.45, 0.6, -0.5], radius: 0.6, color: 0x2b7fc4, gloss: 0.3 },
  { centre: [1.3, 0.45, -1], radius: 0.45, color: 0xf2b632, gloss: 0.4 },
] as const;
const HEADER = `TYPE=runcode
WINDOW=-192 -144 192 144
NCHAN=4
CHAN=rgba
COMMAND= over spheres board
COMMAND=  trace -samples 4 spheres.scene
COMMAND=   place red blue gold
COMMAND=  fade -radius 3.2 squares
COMMAND=   checker cream slate

`;

export function spheres(): Demo {
  const pixels = grid(WIDTH, HEIGHT, premultiplied);
  const records: number[][] = [];
  for (const [index, pixel] of pixels.entries()) {
    const last = records.at(-1) ?? [];
    const [repeats = 255, ...levels] = last;
    if (index % WIDTH > 0 && repeats < 255 && `${levels}` === `${pixel}`) last[0] = repeats + 1;
    else records.push([0, ...pixel]);
  }
  const preview = paint(WIDTH / 2, HEIGHT / 2, (x, y) => {
    const [red = 0, green = 0, blue = 0, alpha = 0] = pixels[2 * (y * WIDTH + x)] ?? [];
    const behind = 1 - alpha / 255;
    return [red + 214 * behind, green + 228 * behind, blue + 238 * behind];
  });
  return { files: { "spheres.pic": bytes(HEADER, records.flat()) }, preview };
}

function premultiplied(x: number, y: number): number[] {
  const colors = grid(2, 2, (across, down) => {
    const right = x + across / 2 - WIDTH / 2;
    const up = HEIGHT / 2 - y - down / 2;
    return trace(EYE, unit([right / WIDTH, up / WIDTH - 0.27, 1.05]), 2);
  });
  const mean = (level: (color: Color) => number) =>
    Math.round(colors.reduce((sum, color) => sum + level(color) * (color[3] ?? 1), 0) / 4);
  return [
    mean(([red]) => red),
    mean(([, green]) => green),
    mean(([, , blue]) => blue),
    mean(() => 255),
  ];
}

/** Returns the colour that a ray sees, with alpha from 0 to 1. */
function trace(from: Vector, direction: Vector, bounces: number): Color {
  const hit = nearest(from, direction);
  if (hit) {
    const point = along(from, direction, hit.distance);
    const normal = unit(along(point, hit.centre, -1));
    const mirrored = along(direction, normal, -2 * dot(direction, normal));
    const lit = mix([8, 10, 24], rgb(hit.color), 0.35 + 0.65 * lightAt(point, normal));
    const seen = bounces > 0 ? trace(point, mirrored, bounces - 1) : lit;
    const glossy = mix(
      lit,
      mix([225, 235, 250], seen, seen[3] ?? 1),
      hit.gloss * (1 + dot(direction, normal) * 0.6),
    );
    return mix(glossy, [255, 255, 255], Math.max(0, dot(mirrored, LIGHT)) ** 50);
  }
  if (direction[1] >= 0) return [0, 0, 0, 0];
  const point = along(from, direction, -from[1] / direction[1]);
  const [x, , z] = point;
  const square = (Math.floor(x + z * 0.6) + Math.floor(z - x * 0.6)) & 1 ? 0x46586b : 0xf4ead2;
  const [red, green, blue] = mix([8, 10, 24], rgb(square), 0.5 + 0.6 * lightAt(point, [0, 1, 0]));
  return [red, green, blue, Math.min(1, Math.max(0, (2.75 - Math.hypot(x, z * 0.95)) * 2))];
}

function nearest(from: Vector, direction: Vector) {
  const hits = SPHERES.map((sphere) => {
    const toCentre = along(sphere.centre, from, -1);
    const closest = dot(toCentre, direction);
    const halfChord = Math.sqrt(sphere.radius ** 2 - dot(toCentre, toCentre) + closest ** 2);
    return closest - halfChord > 1e-6 ? { ...sphere, distance: closest - halfChord } : undefined;
  });
  return hits
    .filter((hit) => hit !== undefined)
    .sort((one, other) => one.distance - other.distance)[0];
}

function lightAt(point: Vector, normal: Vector): number {
  return nearest(point, LIGHT) ? 0 : Math.max(0, dot(normal, LIGHT));
}

function dot(one: Vector, other: Vector): number {
  return one[0] * other[0] + one[1] * other[1] + one[2] * other[2];
}

function along(from: Vector, direction: Vector, distance: number): Vector {
  return [
    from[0] + direction[0] * distance,
    from[1] + direction[1] * distance,
    from[2] + direction[2] * distance,
  ];
}

function unit(vector: Vector): Vector {
  return along([0, 0, 0], vector, 1 / Math.sqrt(dot(vector, vector)));
}
