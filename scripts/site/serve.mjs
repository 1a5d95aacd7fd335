import { pathToFileURL } from "node:url";
import { announce, packageProgram, root } from "../shell.mjs";

/**
 * Runs one of Vite's servers with this script's own arguments.
 * @param {"dev" | "preview"} command
 */
export async function serve(command) {
  announce("Starting the viewer");
  // Run Vite in this process and not in a child, so that stopping this script stops the server.
  process.chdir(root);
  process.argv.splice(2, 0, command);
  await import(pathToFileURL(packageProgram("vite")).href);
}
