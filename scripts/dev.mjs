// npm run dev: the viewer unbuilt, reloading as its source changes.

import { buildWasm } from "./build/wasm.mjs";
import { main } from "./shell.mjs";
import { serve } from "./site/serve.mjs";

await main(async () => {
  await buildWasm();
  await serve("dev");
});
