import type { Size } from "../shared/geometry.ts";

export function svgElement(name: string, attributes: Record<string, string> = {}): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return element;
}

/** Gives an `<svg>` a natural size, and with that an aspect ratio. */
export function setNaturalSize(svg: SVGElement, { width, height }: Size): void {
  svg.setAttribute("width", `${width}`);
  svg.setAttribute("height", `${height}`);
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
}
