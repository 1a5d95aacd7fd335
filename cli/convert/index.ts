// pixelrelic convert

import { type Flags, limitsOf, type Subcommand, UsageError, wholeNumber } from "../command.ts";
import { isFolder, STDIO_OPERAND } from "../inputs.ts";
import { withParentsResolved } from "../paths.ts";
import { complain, say, setQuiet } from "../terminal.ts";
import { type ConvertSettings, splitsFrames } from "./conversion.ts";
import { formatOfName, OUTPUT_FLAGS, type Output, outputOf } from "./output-format.ts";
import { convertAll, type RunOptions } from "./run.ts";
import { selectInputs } from "./selection.ts";
import { isFolderTarget, namedTarget, type Target, targetsIn } from "./targets.ts";

const MAX_JOBS = 256;

export const convert: Subcommand = {
  help: `Usage: pixelrelic convert [options] IN... OUT
       pixelrelic convert [options] IN... -o OUT

Converts between PNG, Plan 9 images, picfiles and MIFF.
An IN is a file, a folder, or - for standard input. OUT is a file that ends
in .png, .bit, .pic or .miff, a folder, or - for standard output.

Losses (by default the output is 8-bit sRGB, and any loss is reported):
  --keep             Keep bit depth, profiles, text and frames, as far as the output
                     format can hold them. A PNG also keeps a Plan 9 image's channels
                     and glyphs. If the format changes, colour spaces such as CMYK and
                     Lab still become sRGB
  --strict           Fail a file, and write nothing for it, if it would lose anything

Writing (by default, with the fewest bits per pixel that lose nothing):
  --format F         png, plan9, picfile or miff (by default OUT's extension, or png)
  --chan C           Plan 9: k1, m8, r8g8b8a8 and so on; picfile: m, rgb or rgba
  --compressed       Plan 9: always compress; --no-compressed never does
  --type T           picfile: dump, runcode or bitmap
  --compression C    MIFF: none, rle or zip
  --dither           Dither the colours that the chosen channels cannot hold
  --background B     The colour behind transparent pixels if the output has no alpha:
                     black, white or RRGGBB

Reading:
  --frame N          Convert only frame N, counted from 0
  --frame all        Convert every frame, to NAME-0.png, NAME-1.png and so on, or into
                     one MIFF file (the default for MIFF, unless IN is a PNG)
  --coalesce         Draw each frame over the earlier frames, as an animation shows it
  --partial          Write what can be read of a damaged file. The file still fails if a
                     requested frame is damaged
  --no-icc           Do not apply an embedded ICC profile
  --no-orient        Do not rotate or mirror the picture as its header says
  --first-edition    Use the first edition's palette for old 8-bit Plan 9 images
  --no-limits        Lift the limits on memory and work (for trusted files only)

Records and builds:
  --manifest FILE    Write a JSON record of each file, with SHA-256 checksums
  --update           Convert only inputs that are newer than their outputs, and
                     replace those outputs
  --append           Keep the old extension: a.bit becomes a.bit.png

Other options:
  -o, --output OUT   Name OUT, so that every other argument is an input
  -f, --force        Replace existing files, but never an input
  -j, --jobs N       Convert N files at once (by default one per core, as memory allows)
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
    manifest: { type: "string" },
    update: { type: "boolean" },
    append: { type: "boolean" },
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
    const settings = settingsOf(flags, output);
    const options = runOptionsOf(flags);
    const append = flags.has("append");
    if (append && !isToFolder) throw new UsageError("--append needs OUT to be a folder");
    const soleTarget = isToFolder ? undefined : namedTarget(out);
    if (soleTarget) checkTarget(soleTarget, settings);
    if (flags.has("quiet")) setQuiet();
    if (isToFolder && formatOfName(out) && !isFolder(out)) {
      say(`There are several files, so "${out}" is treated as a folder.`);
    }

    const selection = await selectInputs(named, out, output);
    if (selection.inputs.length === 0) {
      return complain(`no picture was found to convert to ${output.format}; see --format`);
    }
    const targets = soleTarget ? [soleTarget] : targetsIn(out, selection.inputs, output, append);
    await convertAll(selection, targets, settings, options);
  },
};

function settingsOf(flags: Flags, output: Output): ConvertSettings {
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
    isRecorded: flags.has("manifest"),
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

function runOptionsOf(flags: Flags): RunOptions {
  const manifest = flags.get("manifest");
  if (manifest === "" || manifest === STDIO_OPERAND)
    throw new UsageError("--manifest needs the name of a file");
  return {
    force: flags.has("force"),
    update: flags.has("update"),
    manifest: manifest && withParentsResolved(manifest),
    jobs: jobsOf(flags),
  };
}

function jobsOf(flags: Flags): number | undefined {
  const given = flags.get("jobs");
  if (given === undefined) return undefined;
  const jobs = wholeNumber(given, MAX_JOBS);
  if (jobs) return jobs;
  throw new UsageError(`--jobs takes a number from 1 to ${MAX_JOBS}, not "${given}"`);
}

function checkTarget({ kind }: Target, settings: ConvertSettings): void {
  if (kind !== "file" && splitsFrames(settings))
    throw new UsageError("--frame all needs a file or a folder to write to");
  if (kind === "stdout" && process.stdout.isTTY)
    throw new UsageError("a picture cannot be written to a terminal: redirect or pipe the output");
}
