import type { JSX } from "preact";
import type { Tile } from "../../../lib/index.ts";
import { counted, dimensions, shortened } from "../../../shared/wording.ts";
import { PagedRows } from "../../../view/widgets/paged.tsx";
import type { ListProps } from "./byte-row.tsx";

/** Lists the tiles of a montage, which is a picture made of a grid of smaller pictures. */
export function Tiles({ model, items: tiles }: ListProps<Tile>): JSX.Element {
  const current = tiles.indexOf((model.probe.tile.value ?? model.mark.value) as Tile);
  return (
    <>
      <p class="faint">{counted(tiles.length, "tile")}, row by row.</p>
      <PagedRows items={tiles} current={current}>
        {(tile, index) => (
          <button
            type="button"
            class="row"
            aria-current={index === current}
            onClick={() => model.pointAt(tile)}
          >
            <span class="value">{shortened(tile.name) || "(no name)"}</span>{" "}
            <span class="bytes">
              {dimensions(tile)} at {tile.x}, {tile.y}
            </span>
          </button>
        )}
      </PagedRows>
    </>
  );
}
