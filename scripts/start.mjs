// npm start. Arguments go to Vite: npm start -- --port 8080 --open

import { buildSite } from "./build/outputs.mjs";
import { buildWasm } from "./build/wasm.mjs";
import { main } from "./shell.mjs";
import { serve } from "./site/serve.mjs";

await main(async () => {
  await buildWasm();
  await buildSite();
  await serve("preview");
});
