import type { JSX } from "preact";
import type { Block, FrameInfo } from "../../../lib/index.ts";
import { byteSize, counted, totalBits } from "../../../shared/wording.ts";
import { PagedRows } from "../../../view/widgets/paged.tsx";
import type { ViewerModel } from "../viewer-model.ts";
import { ByteRow, selectedAmong } from "./byte-row.tsx";

interface Props {
  model: ViewerModel;
  info: FrameInfo;
  blocks: Block[];
}

export function Blocks({ model, info: { width, channels, origin }, blocks }: Props): JSX.Element {
  const current = selectedAmong(blocks, model);
  // Plan 9 aligns a row's bytes to x = 0, so a row may start in the middle of a byte. The row's
  // length in bytes therefore depends on its left edge.
  const left = origin?.x ?? 0;
  const bits = totalBits(channels);
  const rowLength = Math.ceil(((left + width) * bits) / 8) - Math.floor((left * bits) / 8);
  const row = (block: Block, index: number) => {
    const { top, bottom, start, end } = block;
    const fraction = (end - start) / (rowLength * (bottom - top));
    const mark = () =>
      model.pointAt({ x: 0, y: top - (origin?.y ?? 0), width, height: bottom - top });
    return (
      <ByteRow model={model} range={block} isCurrent={index === current} onSelect={mark}>
        <span class="name">
          rows {top} to {bottom - 1}
        </span>{" "}
        <span class="bytes">
          {byteSize(end - start)}, {Math.round(100 * fraction)}%
        </span>
        <span class="gauge">
          <span style={{ width: `${Math.min(100, 100 * fraction)}%` }} />
        </span>
      </ByteRow>
    );
  };
  return (
    <>
      <p class="faint">
        {counted(blocks.length, "block")}, each compressed separately. A bar shows a block’s size as
        a fraction of its uncompressed size.
      </p>
      <PagedRows items={blocks} current={current}>
        {row}
      </PagedRows>
    </>
  );
}
