// npm run build

import { buildOutputs } from "./outputs.mjs";
import { main } from "./shell.mjs";
import { buildWasm } from "./wasm.mjs";

await main(async () => {
  await buildWasm();
  await buildOutputs();
});
