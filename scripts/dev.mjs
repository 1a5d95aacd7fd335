// npm run dev: serves the viewer from its source, and reloads it when that changes.

import { buildWasm } from "./build/wasm.mjs";
import { main } from "./shell.mjs";
import { serve } from "./site/serve.mjs";

await main(async () => {
  await buildWasm();
  await serve("dev");
});
