/** Something in the source that the result lacks. */
export interface Loss {
  /**
   * More kinds may be added.
   *
   * - `precision`: samples that use more bits than are written were rounded.
   * - `clipped`: samples outside the nominal range were clipped.
   * - `nan`: samples that are NaN became numbers.
   * - `color`: colours were converted to sRGB.
   * - `reduced`: the channels that were chosen lack some of the colours.
   * - `flattened`: pixels were laid over a background.
   * - `blended`: composing has blended translucent pixels with the frames under them.
   * - `premultiplied`: premultiplying alpha has rounded or dropped the colour under it.
   * - `layout`: a MIFF's samples could not stay as they were stored, in the chosen compression.
   * - `channels`: channels besides colour and alpha were dropped, or padding that a PNG cannot restore.
   * - `frames`: frames were left out.
   * - `cropped`: composing has cut off what lies outside the page.
   * - `metadata`: text, profiles, a resolution, a place or a timing were dropped or altered.
   * - `glyphs`: a subfont's glyph table was dropped.
   * - `damage`: damage to the source has cost pixels or frames.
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
  /** What is lost, for people. The wording may change. */
  message: string;
}
