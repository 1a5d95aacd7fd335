import { pathToFileURL } from "node:url";
import { announce, packageProgram, root } from "../shell.mjs";

/**
 * Runs one of Vite's servers with this script's own arguments.
 * @param {"dev" | "preview"} command
 */
export async function serve(command) {
  announce("Starting the viewer");
  // In this process rather than a child, so that stopping the one stops the server.
  process.chdir(root);
  process.argv.splice(2, 0, command);
  await import(pathToFileURL(packageProgram("vite")).href);
}
