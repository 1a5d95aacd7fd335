import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Pixels } from "../../lib/index.ts";
import { type Point, SQUARE } from "../../shared/geometry.ts";

interface Props {
  pixels: Pixels;
  /**
   * The maximum number of CSS pixels per picture pixel. A zoom that enlarges the picture is rounded
   * down to a whole number of device pixels.
   */
  zoom: number;
  shape?: Point;
  /** Whether the picture is black ink on transparency, which is inverted in dark mode. */
  isInk?: boolean;
}

/** A picture small enough for a canvas of its own. */
export function Bitmap({ pixels, zoom, shape = SQUARE, isInk }: Props): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { width, height, data } = pixels;
  useLayoutEffect(() => {
    canvas.current?.getContext("2d")?.putImageData(new ImageData(data, width, height), 0, 0);
  }, [data, width, height]);

  const wanted = zoom * devicePixelRatio;
  const scale = (wanted < 1 ? wanted : Math.floor(wanted)) / devicePixelRatio;
  const style = {
    width: `${width * shape.x * scale}px`,
    height: `${height * shape.y * scale}px`,
    imageRendering: wanted < 1 ? "auto" : "pixelated",
  };
  return (
    <canvas
      ref={canvas}
      class={isInk ? "ink" : undefined}
      width={width}
      height={height}
      style={style}
    />
  );
}
