// npm run dev: the viewer unbuilt, reloading as its source changes.

import { serve } from "./serve.mjs";
import { main } from "./shell.mjs";
import { buildWasm } from "./wasm.mjs";

await main(async () => {
  await buildWasm();
  await serve("dev");
});
