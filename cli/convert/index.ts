// pixelrelic convert

import type { Format } from "../../www/lib/index.ts";
import { Pacer } from "../../www/platform/pacer.ts";
import { counted } from "../../www/shared/wording.ts";
import { type Command, type Flags, limitsOf, UsageError, wholeNumber } from "../command.ts";
import { gather, type Input, isFolder } from "../inputs.ts";
import { withParentsResolved } from "../paths.ts";
import { Progress } from "../progress.ts";
import { selectKnown } from "../select.ts";
import { clearStatus, complain, complainOf, hush, say } from "../terminal.ts";
import { Batch } from "./batch.ts";
import type { Settings } from "./conversion.ts";
import { Writer } from "./file-writer.ts";
import { Lookahead } from "./lookahead.ts";
import { LossReport } from "./losses.ts";
import { formatOfName, OUTPUT_FLAGS, type Output, outputOf } from "./output-format.ts";
import { isFolderTarget, namedTarget, resultTest, type Target, targetsIn } from "./targets.ts";

const MAX_JOBS = 256;

export const convert: Command = {
  help: `Usage: pixelrelic convert [options] IN... OUT
       pixelrelic convert [options] IN... -o OUT

Converts between PNG, Plan 9 images, picfiles and MIFF.
An IN is a file, a folder, or - for standard input. OUT is a file that ends
in .png, .bit, .pic or .miff, a folder, or - for standard output.

What is lost (the default is 8-bit sRGB, and says what that has cost):
  --keep             Keep all that the format can hold: depth, colour space,
                     profiles, text, frames, glyphs
  --strict           Fail, and write nothing for a file, rather than lose anything

Writing (by default, the fewest bits a pixel that lose nothing):
  --format F         png, plan9, picfile or miff, if OUT's name does not tell
  --chan C           Plan 9: k1, m8, r8g8b8a8 and so on; picfile: m, rgb or rgba
  --compressed       Plan 9: always compress; --no-compressed never does
  --type T           picfile: dump, runcode or bitmap
  --compression C    MIFF: none, rle or zip
  --dither           Diffuse the error where the channels lack a colour
  --background B     What shows where they lack alpha: black, white or RRGGBB

Reading:
  --frame N          Convert frame N, counted from 0, and no other
  --frame all        Convert every frame, to NAME-0.png, NAME-1.png and so on;
                     a MIFF gets them all in one file, and does by default
  --coalesce         Draw each frame on its page, over the frames before it
  --partial          Write what can be read of a damaged file
  --no-icc           Ignore an embedded ICC profile
  --no-orient        Ignore a stated orientation
  --first-edition    Use the first edition's palette for old 8-bit Plan 9 images
  --no-limits        Lift the limits on what a file may ask for

Other options:
  -o, --output OUT   Name OUT, so that every other argument is an input
  -f, --force        Replace files that exist
  -j, --jobs N       Convert N files at once (by default, one for each core)
  -q, --quiet        Print only errors

Examples:
  pixelrelic convert glenda.bit glenda.png
  pixelrelic convert deep.miff deep.png --keep
  pixelrelic convert icon.png icon.bit --chan m8 --dither
  pixelrelic convert archive/ pngs/
  pixelrelic convert *.miff -o pngs/
  gm convert rose: miff:- | pixelrelic convert - - > rose.png
`,
  flags: {
    ...OUTPUT_FLAGS,
    keep: { type: "boolean" },
    strict: { type: "boolean" },
    frame: { type: "string" },
    coalesce: { type: "boolean" },
    partial: { type: "boolean" },
    "no-icc": { type: "boolean" },
    "no-orient": { type: "boolean" },
    "first-edition": { type: "boolean" },
    "no-limits": { type: "boolean" },
    output: { type: "string", short: "o" },
    force: { type: "boolean", short: "f" },
    jobs: { type: "string", short: "j" },
    quiet: { type: "boolean", short: "q" },
  },

  async run(operands, flags) {
    const [named, givenOut] = flags.has("output")
      ? [operands, flags.get("output")]
      : [operands.slice(0, -1), operands.at(-1)];
    if (named.length === 0 || !givenOut)
      throw new UsageError("convert needs an input and an output");
    const out = withParentsResolved(givenOut);
    const isToFolder = isFolderTarget(named, out, flags.has("format"));
    const output = await outputOf(flags, isToFolder ? undefined : out);
    const [settings, jobs] = [settingsOf(flags, output), jobsOf(flags)];
    const soleTarget = isToFolder ? undefined : namedTarget(out);
    if (soleTarget) checkTarget(soleTarget, settings);
    if (flags.has("quiet")) hush();
    if (isToFolder && formatOfName(out) && !isFolder(out)) {
      say(`There are several files, so "${out}" is taken for a folder.`);
    }

    let failures = 0;
    const fail = (name: string, error: unknown) => {
      failures++;
      complainOf(name, error);
    };
    const found = gather(named, fail);
    const unreadableFolders = failures;
    const mayBeResult = resultTest(named, out, output);
    const isWanted = (format: Format | "png", input: Input) =>
      format === output.format ? format !== "png" && !mayBeResult(input) : format !== "plan9-font";
    const inputs = await selectKnown(found, isWanted, fail);
    const unreadableFiles = failures - unreadableFolders;
    if (inputs.length === 0) {
      return complain(`no picture was found to convert to ${output.format}; see --format`);
    }
    const targets = soleTarget ? [soleTarget] : targetsIn(out, inputs, output);
    const writer = new Writer(
      flags.has("force"),
      inputs.flatMap(({ path }) => path ?? []),
    );
    const losses = new LossReport(found.length > 1, settings.keep);
    const lookahead = new Lookahead(inputs, settings, jobs);
    const batch = new Batch(settings, writer, losses, lookahead);
    const [progress, pacer] = [new Progress(inputs.length), new Pacer()];
    let converted = 0;
    for (const [index, input] of inputs.entries()) {
      // Files that are refused or prepared already would leave a signal unheard.
      await pacer.pause();
      try {
        await batch.run(input, targets[index] as Target, (step) => progress.at(index, step));
        converted++;
      } catch (error) {
        fail(input.name, error);
      }
    }
    lookahead.close();
    clearStatus();

    losses.finish(output);
    const skipped = found.length - inputs.length - unreadableFiles;
    if (converted + failures + skipped > 1) say(tally(converted, failures, skipped));
  },
};

function settingsOf(flags: Flags, output: Output): Settings {
  const given = flags.get("frame");
  const frame = given === undefined || given === "all" ? given : wholeNumber(given);
  if (given !== undefined && frame === undefined) {
    throw new UsageError(`--frame takes a number from 0, or "all", not "${given}"`);
  }
  return {
    frame,
    output,
    keep: flags.has("keep"),
    isStrict: flags.has("strict"),
    options: {
      partial: flags.has("partial"),
      coalesce: flags.has("coalesce"),
      icc: !flags.has("no-icc"),
      orient: !flags.has("no-orient"),
      firstEdition: flags.has("first-edition"),
      limits: limitsOf(flags),
    },
  };
}

function jobsOf(flags: Flags): number | undefined {
  const given = flags.get("jobs");
  if (given === undefined) return undefined;
  const jobs = wholeNumber(given, MAX_JOBS);
  if (jobs) return jobs;
  throw new UsageError(`--jobs takes a number from 1 to ${MAX_JOBS}, not "${given}"`);
}

function checkTarget({ kind }: Target, { frame, output }: Settings): void {
  if (kind !== "file" && frame === "all" && !output.holdsSequence)
    throw new UsageError("--frame all needs a file or a folder to write to");
  if (kind === "stdout" && process.stdout.isTTY)
    throw new UsageError("a picture is not for a terminal: redirect or pipe it");
}

function tally(converted: number, failed: number, skipped: number): string {
  const parts = [
    `Converted ${counted(converted, "file")}`,
    failed > 0 && `${counted(failed, "file")} failed`,
    skipped > 0 && `skipped ${counted(skipped, "other file")}`,
  ];
  return `${parts.filter(Boolean).join("; ")}.`;
}
