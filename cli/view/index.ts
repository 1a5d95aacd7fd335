// pixelrelic view

import { spawn } from "node:child_process";
import { accessSync, constants } from "node:fs";
import { counted } from "../../www/shared/wording.ts";
import { type Command, UsageError, wholeNumber } from "../command.ts";
import { gather, type Input, open } from "../inputs.ts";
import { explain } from "../problem.ts";
import { selectKnown } from "../select.ts";
import { complain, complainOf, print, say } from "../terminal.ts";
import { type Offer, serve } from "./server.ts";

const HIGHEST_PORT = 65_535;
const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer" };

export const view: Command = {
  help: `Usage: pixelrelic view [options] [FILE...]

Serves the viewer to this machine alone, with those files open, until it is interrupted.
A FILE may be a folder, or - for standard input.

Options:
  --port N     Listen on this port instead of any free one
  --no-open    Print the address, but do not start a browser
`,
  flags: { port: { type: "string" }, "no-open": { type: "boolean" } },

  async run(operands, flags) {
    const port = wholeNumber(flags.get("port") ?? "0", HIGHEST_PORT);
    if (port === undefined) throw new UsageError(`--port takes a number up to ${HIGHEST_PORT}`);
    const offers: Offer[] = [];
    for (const input of await selectKnown(gather(operands))) {
      try {
        offers.push(await offer(input));
      } catch (error) {
        complainOf(input.name, error);
      }
    }
    if (operands.length > 0 && offers.length === 0) return complain("there is nothing to view");

    const address = await serve(offers, port).catch((cause: unknown) => {
      throw new Error(`cannot serve the viewer on port ${port}: ${explain(cause)}`, { cause });
    });
    await print(`${address}\n`);
    const files = offers.length > 0 ? ` with ${counted(offers.length, "file")}` : "";
    say(`Serving the viewer${files}. Press Ctrl+C to stop.`);
    if (!flags.has("no-open")) startBrowser(address);
  },
};

/** A file is read at each request, so that reloading the page shows a change. A pipe cannot be. */
async function offer(input: Input): Promise<Offer> {
  const [source, place] = [await open(input), input.place.join("/")];
  if (source instanceof URL) accessSync(source, constants.R_OK);
  return { place, source };
}

function startBrowser(address: string): void {
  const opener = OPENERS[process.platform] ?? "xdg-open";
  spawn(opener, [address], { stdio: "ignore", detached: true })
    .on("error", () => say("No browser could be started: open the address yourself."))
    .unref();
}
