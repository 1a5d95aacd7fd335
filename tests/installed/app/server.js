// What a server that renders pages does: it imports both entry points, and may decode.

import { pathToFileURL } from "node:url";
import { decode } from "pixelrelic";
import { PixelRelicElement } from "pixelrelic/element";

decode(pathToFileURL("glenda.bit")).then(({ width, height, data }) => {
  console.log(
    JSON.stringify({ width, height, data: [...data], element: typeof PixelRelicElement }),
  );
});
