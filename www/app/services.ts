// The services that run in workers. `Remote.service` takes these names.

import { OpenFile } from "../engine/open-file.ts";
import { fileService } from "./files/service.ts";
import { fontService } from "./fonts/service.ts";
import { galleryService } from "./gallery/service.ts";
import { lazyImport } from "./kit/lazy-import.ts";

export const SERVICES = {
  viewer: async () => new OpenFile(),
  files: async () => fileService,
  fonts: async () => fontService,
  gallery: async () => galleryService,
  archives: () => lazyImport("the archive reader", import("./archives/service.ts")),
  "zip-pictures": () => lazyImport("the zip writer", import("./saving/zip/service.ts")),
  "zip-writer": async () =>
    new (await lazyImport("the zip writer", import("./saving/zip/writer.ts"))).ZipWriter(),
  converter: async () =>
    new (await lazyImport("“Save as”", import("./saving/dialog/service.ts"))).Converter(),
  analyser: async () =>
    new (await lazyImport("a part of the viewer", import("./analysis/service.ts"))).Analyser(),
};
