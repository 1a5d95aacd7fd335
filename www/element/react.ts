// The types of `pixelrelic/react`, which runs the same code as `pixelrelic/element`. It is a
// separate entry point because these types need React, and would clash with a project's own
// declaration of the tag.

import type { DetailedHTMLProps, HTMLAttributeReferrerPolicy, HTMLAttributes } from "react";
import type { PixelRelicElement, PixelRelicErrorEvent } from "./index.ts";

export * from "./index.ts";

type Own = Pick<PixelRelicElement, "alt" | "text" | "loading" | "controls" | "inspector"> & {
  /** An address, or the file itself. */
  src: string | Blob;
  /** In CSS pixels. */
  width: number | string;
  /** In CSS pixels. */
  height: number | string;
  /** With `"use-credentials"`, cookies are sent to other origins too. */
  crossOrigin: "" | "anonymous" | "use-credentials";
  /** As for `<img>`. */
  referrerPolicy: HTMLAttributeReferrerPolicy;
  /** Called when the picture is displayed. */
  onload: (event: Event) => void;
  /** Called if the file cannot be displayed in full. The event's `message` and `code` say why. */
  onerror: (event: PixelRelicErrorEvent) => void;
};

/** Omits `onLoad` and `onError`, since React never calls them for a custom element. */
type Inherited = Omit<HTMLAttributes<PixelRelicElement>, "onLoad" | "onError">;

type Props = DetailedHTMLProps<
  Inherited & { [Name in keyof Own]?: Own[Name] | undefined },
  PixelRelicElement
>;

declare module "react" {
  /** The tags that TSX knows. */
  namespace JSX {
    interface IntrinsicElements {
      "pixel-relic": Props;
    }
  }
}
