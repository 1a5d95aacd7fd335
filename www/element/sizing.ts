// The CSS that makes the element size itself like an <img>. It is set on :host, so the page's own
// rules override it.

import type { Size } from "../shared/geometry.ts";

/** The `min-width` that box.css gives an element with extras (controls or an inspector). */
const MIN_WIDTH_WITH_EXTRAS = 320;

/**
 * Returns the size of the picture's box. With controls or an inspector (`hasExtras`), a narrow
 * picture is enlarged, to at most 320 px each way.
 */
export function pictureBoxSize(natural: Size, hasExtras: boolean): Size {
  if (!hasExtras || natural.width >= MIN_WIDTH_WITH_EXTRAS) return natural;
  const width = MIN_WIDTH_WITH_EXTRAS;
  const height = Math.min(
    (natural.height * width) / natural.width,
    Math.max(natural.height, width),
  );
  return { width, height: Math.ceil(height) };
}

/**
 * Returns the :host rule for an element. Rendered text is lowered by `descent` pixels, so that its
 * baseline matches that of the surrounding line.
 */
export function sizingRules(
  host: Element,
  natural: Size | undefined,
  hasExtras: boolean,
  descent = 0,
): string {
  const width = dimension(host, "width");
  const height = dimension(host, "height");
  const hasBothSides = width?.endsWith("px") && height?.endsWith("px");
  // Until the picture loads, `width` and `height` give the aspect ratio.
  const sides = natural ? [natural.width, natural.height] : hasBothSides && [width, height];
  const declarations = [
    width && `width: ${width}`,
    // WebKit derives the width from the height and the aspect ratio only if the width is `auto`.
    height && !width && !hasExtras && "width: auto",
    height && `height: ${height}`,
    sides && !hasExtras && `aspect-ratio: auto ${sides.join(" / ").replaceAll("px", "")}`,
    // Layout containment removes the baseline, so the box sits on the line like an <img>.
    natural && !hasExtras && "contain: layout",
    natural && hasExtras && natural.width < MIN_WIDTH_WITH_EXTRAS && "image-rendering: pixelated",
    descent && `vertical-align: ${-descent}px`,
    // Let the alt text wrap.
    !natural && !width && "max-width: 100%",
  ];
  return `:host { ${declarations.filter(Boolean).join("; ")} }`;
}

/** Parses a `width` or `height` attribute as HTML does, and returns a CSS length in px or %. */
function dimension(host: Element, name: string): string | undefined {
  const [, number, percent] = host.getAttribute(name)?.match(/^\s*(\d+(?:\.\d+)?)(%)?/) ?? [];
  return number && number + (percent ?? "px");
}
