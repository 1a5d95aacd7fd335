// Turns the arguments of `npm test` into the stages and files to run.

import { readFileSync } from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import { parseArgs } from "node:util";
import { Failure, root } from "../shell.mjs";
import { STAGES } from "./stages.mjs";

/** @typedef {import("./stages.mjs").Stage} Stage */

/**
 * @typedef {object} Selection
 * @property {Stage} stage
 * @property {string[]} files The stage's files that are selected.
 * @property {string} [title] If it is given, only the tests whose title contains it run.
 */

const USAGE = `Usage: npm test -- [FILE ...] [--grep TEXT] [--stage NAME ...]

  FILE     Any part of a test file's path. A * stands for any text.
  --grep   Runs only the tests whose title contains TEXT, as the title is
           written in the source. Leave out any part that a loop fills in.
  --stage  Runs only this stage: ${STAGES.map(({ name }) => name).join(", ")}.`;

/** The title of a test in JavaScript, or the name of one in Rust. */
const TITLE = /\btest\(\s*(?<quote>["'`])(?<title>.*?)\k<quote>,|#\[test\]\s+fn (?<name>\w+)/g;

/**
 * Returns a selection for each stage that has tests to run. Fails if an argument selects nothing.
 * @param {string[]} args
 * @returns {Selection[]}
 */
export function select(args) {
  const { values, positionals } = parse(args);
  const { set, stage: names, grep: title } = values;
  const unknown = names?.find((name) => !STAGES.some((stage) => stage.name === name));
  if (unknown) throw new Failure(`There is no stage "${unknown}".\n\n${USAGE}`);
  const stages = STAGES.filter((stage) =>
    names ? names.includes(stage.name) : set === "all" || set === stage.set,
  );

  for (const pattern of positionals) {
    const argument = { text: pattern, noMatch: `No test file matches "${pattern}".` };
    requireMatch(stages, (path) => matches(path, pattern), argument);
  }
  /** @param {string} path */
  const isWanted = (path) =>
    (positionals.length === 0 || positionals.some((pattern) => matches(path, pattern))) &&
    (title === undefined || titlesIn(path).some((own) => own.includes(title)));
  if (title !== undefined) {
    const argument = { text: `--grep "${title}"`, noMatch: `No test was found for "${title}".` };
    requireMatch(stages, isWanted, argument);
  }
  return stages
    .map((stage) => ({ stage, files: stage.files.filter(isWanted), title }))
    .filter(({ files }) => files.length > 0);
}

/** @param {string} path */
export function titlesIn(path) {
  const found = readFileSync(join(root, path), "utf8").matchAll(TITLE);
  return Array.from(found, ({ groups }) => groups?.title ?? groups?.name ?? "");
}

/**
 * Returns the source of a regular expression that matches this text literally.
 * @param {string} text
 */
export function literalPattern(text) {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
}

/** @param {string[]} args */
function parse(args) {
  try {
    return parseArgs({
      args,
      allowPositionals: true,
      options: {
        // `--set` is passed by the scripts in package.json, not by the user.
        set: { type: "string", default: "everyday" },
        stage: { type: "string", multiple: true },
        grep: { type: "string" },
      },
    });
  } catch (error) {
    throw new Failure(`${/** @type {Error} */ (error).message}\n\n${USAGE}`);
  }
}

/**
 * Fails unless a command-line argument selects a file in one of `stages`. If it selects a file in
 * another stage, the error names that stage.
 * @param {Stage[]} stages
 * @param {(path: string) => boolean} isSelected
 * @param {{ text: string, noMatch: string }} argument
 */
function requireMatch(stages, isSelected, { text, noMatch }) {
  /** @param {Stage} stage */
  const hasFile = ({ files }) => files.some(isSelected);
  if (stages.some(hasFile)) return;
  const other = STAGES.find(hasFile);
  throw new Failure(
    other
      ? `That is in another stage. Run:\n\n  npm test -- --stage ${other.name} ${text}`
      : `${noMatch}\n\n${USAGE}`,
  );
}

/**
 * @param {string} path
 * @param {string} pattern
 */
function matches(path, pattern) {
  const fromRoot = isAbsolute(pattern) ? relative(root, pattern) : pattern;
  const parts = fromRoot.replaceAll(sep, "/").replace(/^\.\//, "").split("*");
  return new RegExp(parts.map(literalPattern).join(".*")).test(path);
}
