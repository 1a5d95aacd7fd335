/** Something that the source of a conversion has and the result lacks. */
export interface Loss {
  /**
   * What kind of thing was lost. Later releases may add kinds.
   *
   * - `precision`: samples that use more bits than are written were rounded.
   * - `clipped`: samples outside the nominal range were clipped.
   * - `nan`: samples that are NaN became numbers.
   * - `color`: colours were converted to sRGB, from another colour space or by a profile.
   * - `reduced`: the chosen channels cannot represent some of the colours.
   * - `flattened`: pixels that are not opaque were drawn over a background colour.
   * - `blended`: translucent pixels were blended with earlier frames when the frames were composed.
   * - `premultiplied`: premultiplying by alpha rounded or dropped the colour of pixels.
   * - `layout`: a MIFF's samples were decoded instead of copied, since the chosen compression
   *   cannot hold them as they were stored.
   * - `channels`: channels besides colour and alpha were dropped. This includes padding bits that
   *   cannot be restored from a PNG.
   * - `frames`: frames were left out, although no single frame was asked for.
   * - `cropped`: composing cut off pixels that lie outside the canvas (`page`).
   * - `metadata`: text, profiles, a resolution, a position or a timing were dropped or altered.
   * - `glyphs`: a subfont's glyph table was dropped.
   * - `damage`: with `partial`, pixels or frames were lost to damage in the source.
   */
  kind:
    | "precision"
    | "clipped"
    | "nan"
    | "color"
    | "reduced"
    | "flattened"
    | "blended"
    | "premultiplied"
    | "layout"
    | "channels"
    | "frames"
    | "cropped"
    | "metadata"
    | "glyphs"
    | "damage";
  /** A description of the loss, for display. The wording may change. */
  message: string;
}
