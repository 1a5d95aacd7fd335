import type { JSX } from "preact";
import type { Channel } from "../../../lib/index.ts";
import { totalBits } from "../../../shared/wording.ts";
import type { ListProps } from "./byte-row.tsx";

/** A diagram of a pixel's bit fields, filled in with the bits of the probed pixel. */
export function PixelBits({ model, items: channels }: ListProps<Channel>): JSX.Element {
  const samples = model.probe.samples.answer.value;
  const depth = totalBits(channels);
  return (
    <section>
      <h3>A pixel’s bits</h3>
      <ol class="bits">
        {channels.map(({ kind, name, bits }, index) => {
          const digits =
            samples?.[index]?.value.toString(2).padStart(bits, "0") ?? "·".repeat(bits);
          const lowest = totalBits(channels.slice(index + 1));
          return (
            <li key={lowest} data-channel={kind} style={{ flexGrow: bits }}>
              <span class="digits">
                {[...digits].map((digit, at) => (
                  <span key={at}>{digit}</span>
                ))}
              </span>
              <span>{name}</span>
              <span class="faint">
                {bits > 1 && `${lowest + bits - 1}–`}
                {lowest}
              </span>
            </li>
          );
        })}
      </ol>
      <p class="faint">
        {depth > 8 && `${depth / 8} bytes for each pixel; bits 7–0 come first in the file. `}
        {depth < 8 && `${8 / depth} pixels in each byte, the leftmost in the highest bits. `}
        Point at a pixel to see its bits.
      </p>
    </section>
  );
}
