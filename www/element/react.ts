// The types of `pixelrelic/react`, whose code is that of `pixelrelic/element`. They are an entry of their
// own because they would clash with a project's own declaration of the tag, or its lack of React.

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
  /** With `"use-credentials"`, cookies go to another origin too. */
  crossOrigin: "" | "anonymous" | "use-credentials";
  /** As for `<img>`. */
  referrerPolicy: HTMLAttributeReferrerPolicy;
  /** The picture shows. */
  onload: (event: Event) => void;
  /** The file cannot be shown whole, and the event's `message` and `code` say why. */
  onerror: (event: PixelRelicErrorEvent) => void;
};

/** React never calls `onLoad` or `onError` for a custom element. */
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
