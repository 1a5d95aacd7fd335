// npm run build

import { buildOutputs } from "./build/outputs.mjs";
import { buildWasm } from "./build/wasm.mjs";
import { main } from "./shell.mjs";

await main(async () => {
  await buildWasm();
  await buildOutputs();
});
