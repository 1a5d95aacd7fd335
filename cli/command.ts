// The interface of a subcommand, and the parsing of its arguments.

import { parseArgs } from "node:util";
import type { Options } from "../www/lib/index.ts";
import { NO_LIMITS } from "../www/lib/internal.ts";

/** A mistake in the command line, found before any work is done. The exit status is 2. */
export class UsageError extends Error {}

type FlagTypes = Record<string, { type: "boolean" | "string"; short?: string }>;

/** The flags that were given, each with its value if it takes one. */
export type Flags = Map<string, string | undefined>;

export interface Subcommand {
  help: string;
  flags: FlagTypes;
  run(operands: string[], flags: Flags): Promise<void>;
}

export function parse(args: string[], own: FlagTypes): { flags: Flags; operands: string[] } {
  const options: FlagTypes = { ...own, help: { type: "boolean", short: "h" } };
  // Strict mode is off because its error messages are meant for programmers. The loop below
  // validates the options instead.
  const { tokens, positionals } = parseArgs({ args, options, strict: false, tokens: true });
  const flags: Flags = new Map();
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value } = token;
    if (!Object.hasOwn(options, name)) throw new UsageError(`there is no option ${rawName}`);
    const takesValue = options[name]?.type === "string";
    if (takesValue !== (value !== undefined)) {
      throw new UsageError(`${rawName} ${takesValue ? "needs a" : "takes no"} value`);
    }
    flags.set(name, value);
  }
  return { flags, operands: positionals };
}

export function wholeNumber(text: string, max = Number.MAX_SAFE_INTEGER): number | undefined {
  return /^\d+$/.test(text) && Number(text) <= max ? Number(text) : undefined;
}

export function limitsOf(flags: Flags): Options["limits"] {
  return flags.has("no-limits") ? NO_LIMITS : undefined;
}
