// npm start. Arguments go to Vite: npm start -- --port 8080 --open

import { pathToFileURL } from "node:url";
import { announce, main, packageProgram, root } from "./shell.mjs";
import { buildWasm } from "./wasm.mjs";

await main(async () => {
  await buildWasm();
  announce("Starting the viewer");
  // In this process rather than a child, so that stopping the one stops the server.
  process.chdir(root);
  await import(pathToFileURL(packageProgram("vite")).href);
});
