// pixelrelic view

import { spawn } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { chunksOf, standardInput } from "../../www/platform/node-pipe.ts";
import { comparePaths } from "../../www/shared/names.ts";
import { counted } from "../../www/shared/wording.ts";
import { type Subcommand, UsageError, wholeNumber } from "../command.ts";
import { selectKnown } from "../detect.ts";
import { gather, type Input } from "../inputs.ts";
import { explain } from "../problem.ts";
import { complain, complainOf, print, say } from "../terminal.ts";
import { withSubfonts } from "./fonts.ts";
import type { Offers } from "./handover.ts";
import { serve } from "./server.ts";
import { Spool } from "./spool.ts";

const MAX_PORT = 65_535;
const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer" };

export const view: Subcommand = {
  help: `Usage: pixelrelic view [options] [FILE...]

Serves the viewer to this machine alone, with those files open, until it is interrupted.
A FILE may be a folder, or - for standard input, whose frames show as they arrive.
A font on the command line is served with its subfonts.

Options:
  --watch      Reload a file when it changes, and add the new files of a folder
  --port N     Listen on this port instead of any free one
  --no-open    Print the address, but do not start a browser
`,
  flags: { watch: { type: "boolean" }, port: { type: "string" }, "no-open": { type: "boolean" } },

  async run(operands, flags) {
    const port = wholeNumber(flags.get("port") ?? "0", MAX_PORT);
    if (port === undefined) throw new UsageError(`--port takes a number up to ${MAX_PORT}`);
    const watched = flags.has("watch") ? operands : undefined;
    if (watched?.length === 0) throw new UsageError("--watch needs a file or a folder");
    const offers = operands.length > 0 ? await offersOf(gather(operands), watched) : undefined;
    const count = offers ? offers.files.length + offers.pipes.length : 0;
    if (offers && count === 0 && !watched) return complain("there is nothing to view");

    const address = await serve(offers, port).catch((cause: unknown) => {
      for (const { spool } of offers?.pipes ?? []) spool.close();
      throw new Error(`cannot serve the viewer on port ${port}: ${explain(cause)}`, { cause });
    });
    await print(`${address}\n`);
    const files = count > 0 ? ` with ${counted(count, "file")}` : "";
    say(
      `Serving the viewer${files}${watched ? ", and watching for changes" : ""}. Press Ctrl+C to stop.`,
    );
    if (!flags.has("no-open")) startBrowser(address);
  },
};

async function offersOf(inputs: Input[], watched: string[] | undefined): Promise<Offers> {
  const offers: Offers = { files: [], pipes: [], watched };
  for (const input of await selectKnown(inputs)) {
    const { path } = input;
    try {
      if (path && statSync(path).isFile()) {
        accessSync(path, constants.R_OK);
        offers.files.push({ ...input, path });
      } else
        offers.pipes.push({
          input,
          spool: await Spool.of(path ? chunksOf(path) : standardInput()),
        });
    } catch (error) {
      if (watched && Object(error).code === "ENOENT") say(`Waiting for ${input.name}.`);
      else complainOf(input.name, error);
    }
  }
  // Sort the files, since the page lists them in the order that they arrive.
  offers.files.sort((one, other) =>
    comparePaths(one.pathParts.join("/"), other.pathParts.join("/")),
  );
  return { ...offers, files: await withSubfonts(offers.files) };
}

function startBrowser(address: string): void {
  const opener = OPENERS[process.platform] ?? "xdg-open";
  spawn(opener, [address], { stdio: "ignore", detached: true })
    .on("error", () => say("No browser could be started: open the address yourself."))
    .unref();
}
