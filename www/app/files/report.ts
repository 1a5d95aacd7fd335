// Reads a file to its end, for what it holds and what is wrong with it.

import { load } from "../../engine/blob-source.ts";
import { type FileInfo, frameStatistics, frames, inspect } from "../../lib/index.ts";
import { forUser, isDamage, type Problem, toProblem } from "../../shared/problem.ts";
import { channelList } from "../../shared/wording.ts";

/** A file is `unchecked` if it cannot be read, is past a limit, or has a part that is not supported. */
export type Condition = "sound" | "warnings" | "damaged" | "unchecked";

/** The size, the channels and the compression are those of the first frame. */
export interface Report {
  condition: Condition;
  problems: string[];
  frames?: number;
  width?: number;
  height?: number;
  channels?: string;
  compression?: string;
}

const MOST_PROBLEMS = 20;
const OPTIONS = { partial: true };

export async function reportOn(file: Blob): Promise<Report> {
  const problems: Problem[] = [];
  let info: FileInfo | undefined;
  try {
    const source = await load(file);
    info = await inspect(source, OPTIONS);
    problems.push(...info.warnings);
    // Reading the rows finds their damage. That of a profile shows only when it is applied.
    const read = info.frames.some(({ profiles }) => profiles.length > 0) ? frames : frameStatistics;
    for await (const { warnings } of read(source, OPTIONS)) problems.push(...warnings);
  } catch (error) {
    problems.push(toProblem(error));
  }
  const [first] = info?.frames ?? [];
  return {
    condition: conditionOf(problems),
    problems: worded(problems),
    frames: info?.frames.length,
    width: first?.width,
    height: first?.height,
    channels: first && channelList(first.channels),
    compression: first && (first.compression ?? "none"),
  };
}

function conditionOf(problems: Problem[]): Condition {
  if (problems.some(isDamage)) return "damaged";
  if (problems.some(({ kind }) => !kind || kind === "limit" || kind === "unsupported"))
    return "unchecked";
  return problems.length > 0 ? "warnings" : "sound";
}

/** Damage comes first, so that it is never among those left out. */
function worded(problems: Problem[]): string[] {
  const ordered = [...problems.filter(isDamage), ...problems];
  const distinct = [...new Set(ordered.map((problem) => forUser(problem)))];
  const more = distinct.splice(MOST_PROBLEMS).length;
  return more > 0 ? [...distinct, `and ${more} more`] : distinct;
}
