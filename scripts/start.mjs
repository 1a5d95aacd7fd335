// npm start. Arguments go to Vite: npm start -- --port 8080 --open

import { buildSite } from "./outputs.mjs";
import { serve } from "./serve.mjs";
import { main } from "./shell.mjs";
import { buildWasm } from "./wasm.mjs";

await main(async () => {
  await buildWasm();
  await buildSite();
  await serve("preview");
});
