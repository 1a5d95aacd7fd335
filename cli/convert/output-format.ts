// The format that `convert` writes, and its options.

import { type ConvertOptions, convert } from "../../www/lib/index.ts";
import { EXTENSIONS } from "../../www/shared/names.ts";
import { levelsOf } from "../../www/shared/wording.ts";
import { type Flags, type Subcommand, UsageError } from "../command.ts";

type OutputFormat = keyof typeof EXTENSIONS;

export interface Output {
  format: OutputFormat;
  extension: string;
  /** Whether programs that read this format expect many frames in one file. */
  holdsSequence: boolean;
  options: ConvertOptions;
}

export const OUTPUT_FLAGS: Subcommand["flags"] = {
  format: { type: "string" },
  chan: { type: "string" },
  compressed: { type: "boolean" },
  "no-compressed": { type: "boolean" },
  type: { type: "string" },
  compression: { type: "string" },
  dither: { type: "boolean" },
  background: { type: "string" },
};

const FORMATS = Object.keys(EXTENSIONS) as OutputFormat[];
const NAMED_COLORS = new Map(Object.entries({ black: "000000", white: "ffffff" }));

/** The format that a file's extension names. */
export function formatOfName(name: string): OutputFormat | undefined {
  const normalised = name.toLowerCase().replace(/\.mif$/, EXTENSIONS.miff);
  return FORMATS.find((format) => normalised.endsWith(EXTENSIONS[format]));
}

/**
 * Chooses the output format and its options. `file` is the output's name, and is undefined if the
 * output is a folder.
 */
export async function outputOf(flags: Flags, file?: string): Promise<Output> {
  const named = flags.get("format") ?? (file && formatOfName(file)) ?? "png";
  const format = FORMATS.find((known) => known === named);
  if (!format) throw new UsageError(`--format takes ${FORMATS.join(", ")}, not "${named}"`);
  const options = format === "png" ? pngOptions(flags) : await ownFormatOptions(format, flags);
  return { format, extension: EXTENSIONS[format], holdsSequence: format === "miff", options };
}

function pngOptions(flags: Flags): ConvertOptions {
  const stray = Object.keys(OUTPUT_FLAGS).find((name) => name !== "format" && flags.has(name));
  if (stray) throw new UsageError(`--${stray} is not for PNG; choose another with --format`);
  return { format: "png" };
}

async function ownFormatOptions(format: OutputFormat, flags: Flags): Promise<ConvertOptions> {
  const switches = [...flags.keys()].filter((name) => /^(no-)?compressed$/.test(name));
  if (switches.length > 1)
    throw new UsageError("--compressed and --no-compressed cannot be used together");
  const options = {
    format,
    chan: flags.get("chan"),
    compressed: switches.length > 0 ? flags.has("compressed") : undefined,
    type: flags.get("type"),
    compression: flags.get("compression")?.toLowerCase(),
    dither: flags.has("dither") || undefined,
    background: backgroundOf(flags.get("background")),
  } as ConvertOptions;
  // Try the options by converting a picfile of one opaque pixel. If that fails, the mistake is in
  // the command line, and not in any input file.
  await convert(Buffer.from("TYPE=dump\nWINDOW=0 0 1 1\n\n\0"), options).catch((error) => {
    throw error instanceof RangeError ? new UsageError(error.message) : error;
  });
  return options;
}

function backgroundOf(text: string | undefined): ReturnType<typeof levelsOf> {
  if (text === undefined) return undefined;
  const levels = levelsOf(NAMED_COLORS.get(text) ?? text);
  if (!levels) throw new UsageError(`--background takes black, white or RRGGBB, not "${text}"`);
  return levels;
}
