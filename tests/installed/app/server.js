// What a server that renders pages does: it imports every entry point, and may decode.

import { pathToFileURL } from "node:url";
import { decode } from "pixelrelic";
import { PixelRelicElement } from "pixelrelic/element";
import "pixelrelic/images";

decode(pathToFileURL("glenda.bit")).then(({ width, height, data }) => {
  console.log(
    JSON.stringify({ width, height, data: [...data], element: typeof PixelRelicElement }),
  );
});
