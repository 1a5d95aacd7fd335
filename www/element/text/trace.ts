// Text is displayed as SVG. Unlike a canvas, SVG follows changes to the CSS colour. Unlike a CSS
// mask, it needs no `img-src` in the page's Content-Security-Policy.

import type { Pixels } from "../../lib/index.ts";
import { setNaturalSize, svgElement } from "../svg.ts";

/** Draws a picture's alpha as rectangles, with one path for each level of alpha. */
export function trace(pixels: Pixels): SVGElement {
  const { width, height, data } = pixels;
  const alphaAt = (x: number, y: number) => data[(y * width + x) * 4 + 3] ?? 0;
  const paths = new Map<number, string>();
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; ) {
      const start = x;
      const alpha = alphaAt(x, y);
      while (x < width && alphaAt(x, y) === alpha) x++;
      if (alpha > 0) paths.set(alpha, `${paths.get(alpha) ?? ""}M${start} ${y}H${x}v1H${start}z`);
    }
  }
  const svg = svgElement("svg", { fill: "currentColor", "shape-rendering": "crispEdges" });
  setNaturalSize(svg, pixels);
  for (const [alpha, d] of paths)
    svg.append(svgElement("path", { d, "fill-opacity": `${alpha / 255}` }));
  return svg;
}
