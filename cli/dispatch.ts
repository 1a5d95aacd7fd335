// Runs the subcommand that the command line names, and reports what it throws.

import { readFileSync } from "node:fs";
import { setWasmSource } from "../www/lib/node.ts";
import { parse, type Subcommand, UsageError } from "./command.ts";
import { packageFile } from "./package-file.ts";
import { withPatternsExpanded } from "./paths.ts";
import { explain } from "./problem.ts";
import { removeTemporaryFiles } from "./temporary-files.ts";
import { complain, handleOutputErrors, print } from "./terminal.ts";
import { loadWasmFile } from "./wasm-file.ts";

/**
 * Only the subcommand that runs is loaded, since loading code takes much of the run time for a
 * small file.
 */
const COMMANDS = new Map<string, () => Promise<Subcommand>>([
  ["info", async () => (await import("./info/index.ts")).info],
  ["convert", async () => (await import("./convert/index.ts")).convert],
  ["compare", async () => (await import("./compare/index.ts")).compare],
  ["view", async () => (await import("./view/index.ts")).view],
]);

const HELP = `Reads and writes Plan 9 images, picfiles and MIFF files, and reads Plan 9 fonts.

Usage:
  pixelrelic info FILE...         Explain each file's header
  pixelrelic convert IN... OUT    Convert between these formats and PNG
  pixelrelic compare A B          Compare two pictures, or two folders
  pixelrelic view [FILE...]       Open files or folders in the viewer

Options:
  -h, --help       Show this help, or the options of a command
  -V, --version    Show the version

Exit status: 0 if all went well, 1 if any file failed, 2 for a mistake in the command.
For compare, it is 0 for the same, 1 for different, and 2 for trouble.
`;

const USAGE_STATUS = 2;

async function run([name, ...args]: string[]): Promise<void> {
  if (name === undefined)
    throw new UsageError("a command is needed: info, convert, compare or view");
  if (name === "help") return run([...args.slice(0, 1), "--help"]);
  if (name === "--help" || name === "-h") return print(HELP);
  if (["--version", "-V", "-v"].includes(name)) {
    const manifest = readFileSync(packageFile("package.json"), "utf8");
    return print(`${JSON.parse(manifest).version}\n`);
  }
  const load = COMMANDS.get(name);
  if (!load) throw new UsageError(`"${name}" is not a command: use info, convert, compare or view`);
  const command = await load();
  const { flags, operands } = parse(args, command.flags);
  if (flags.has("help")) return print(command.help);
  setWasmSource(await loadWasmFile());
  await command.run(withPatternsExpanded(operands), flags);
}

export function dispatch(args: string[]): void {
  process.once("exit", removeTemporaryFiles);
  // Files are written synchronously, so a signal handler never interrupts a write. The handler
  // removes the temporary files, and then raises the signal again.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.once(signal, () => {
      removeTemporaryFiles();
      process.kill(process.pid, signal);
    });
  }
  handleOutputErrors();

  run(args).catch((error: unknown) => {
    complain(explain(error));
    if (!(error instanceof UsageError)) return;
    const command = COMMANDS.has(args[0] ?? "") ? `${args[0]} ` : "";
    process.stderr.write(`Try "pixelrelic ${command}--help".\n`);
    process.exitCode = USAGE_STATUS;
  });
}
