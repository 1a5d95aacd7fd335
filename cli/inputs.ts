// The files that the command line names, directly or by their folder.

import { isUtf8 } from "node:buffer";
import { closeSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { parse, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { Source } from "../www/lib/index.ts";
import { chunksOf, standardInput } from "../www/platform/node-pipe.ts";
import { UsageError } from "./command.ts";
import { withParentsResolved } from "./paths.ts";
import { Pipe } from "./pipe.ts";
import { complainOf } from "./terminal.ts";

/** The operand that means standard input or standard output. */
export const STDIO_OPERAND = "-";

export interface Input {
  /** The name to use in messages. */
  name: string;
  /**
   * The relative path, split into folder names and then the file name. The output gets the same
   * path inside the output folder.
   */
  pathParts: string[];
  /**
   * The path as bytes, since an old archive's names need not be UTF-8. Undefined for standard
   * input.
   */
  path?: Buffer;
  /** Whether the file was found in a folder, where files of other kinds are expected. */
  isFromFolder: boolean;
}

/**
 * An input that is ready to read. It is one of:
 *
 * - a file's URL;
 * - a file's whole content, if its path is not UTF-8 and so cannot be a URL;
 * - a pipe.
 */
export type OpenedInput = URL | Uint8Array<ArrayBuffer> | Pipe;

export function isFolder(path: string): boolean {
  try {
    return path !== STDIO_OPERAND && statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Callbacks for the entries of a folder that do not become inputs. */
export interface Omissions {
  /** Called for a folder that cannot be listed. */
  onFailure(name: string, error: unknown): void;
  /** Called for a symbolic link, a pipe or a device. */
  onNonFile?(name: string): void;
}

export const NON_FILE = "it is a link or a special file, and those are not opened in a folder";

/**
 * Turns operands (the paths on the command line) into inputs, listing folders recursively. If there
 * are several operands, a folder's own name is included in its files' `pathParts`.
 */
export function gather(
  operands: string[],
  omissions: Omissions = { onFailure: complainOf },
): Input[] {
  if (operands.filter((name) => name === STDIO_OPERAND).length > 1) {
    throw new UsageError("standard input can be read only once");
  }
  const partsByName = uniquePathPartsOf(operands);
  return [...new Set(operands)].flatMap((name): Input[] => {
    if (name === STDIO_OPERAND)
      return [{ name: "standard input", pathParts: ["stdin"], isFromFolder: false }];
    const path = Buffer.from(withParentsResolved(name));
    const input = { name, pathParts: partsByName.get(name) ?? [], path, isFromFolder: false };
    if (!isFolder(name)) return [input];
    return walk(operands.length > 1 ? input : { ...input, pathParts: [] }, omissions);
  });
}

/** Maps each operand to its file name, preceded by enough parent folders to make it unique. */
export function uniquePathPartsOf(operands: string[]): Map<string, string[]> {
  const partsByName = new Map<string, string[]>();
  let ambiguous = operands.map((name) => {
    const path = resolve(withParentsResolved(name));
    return { name, path, parts: path.slice(parse(path).root.length).split(sep) };
  });
  for (let depth = 1; ambiguous.length > 0; depth++) {
    const suffixOf = (parts: string[]) => parts.slice(-depth).join(sep);
    const owners = new Map<string, Set<string>>();
    for (const { path, parts } of ambiguous) {
      owners.set(suffixOf(parts), (owners.get(suffixOf(parts)) ?? new Set<string>()).add(path));
    }
    ambiguous = ambiguous.filter(({ name, parts }) => {
      partsByName.set(name, parts.slice(-depth));
      return owners.get(suffixOf(parts))?.size !== 1 && depth < parts.length;
    });
  }
  return partsByName;
}

/** Lists a folder recursively. Links are not followed, since they could loop or lead outside it. */
function walk(folder: Required<Input>, omissions: Omissions): Input[] {
  const slash = folder.name.endsWith(sep) ? "" : sep;
  try {
    const entries = readdirSync(folder.path, { withFileTypes: true, encoding: "buffer" });
    return entries
      .sort((one, other) => one.name.compare(other.name))
      .flatMap((entry) => {
        const own = entry.name.toString(isUtf8(entry.name) ? "utf8" : "latin1");
        const input = {
          name: folder.name + slash + own,
          pathParts: [...folder.pathParts, own],
          path: Buffer.concat([folder.path, Buffer.from(slash), entry.name]),
          isFromFolder: true,
        };
        if (entry.isDirectory()) return walk(input, omissions);
        if (entry.isFile()) return [input];
        omissions.onNonFile?.(input.name);
        return [];
      });
  } catch (error) {
    omissions.onFailure(folder.name, error);
    return [];
  }
}

/** Returns an input's `file:` URL, or undefined for standard input or a path that is not UTF-8. */
export function urlOf({ path }: Input): URL | undefined {
  return path && isUtf8(path) ? pathToFileURL(`${path}`) : undefined;
}

/** Opens the input, passes it to the `use` callback, and closes it afterwards. */
export async function withOpened<Result>(
  input: Input,
  use: (opened: OpenedInput) => Promise<Result>,
): Promise<Result> {
  const opened = await open(input);
  try {
    return await use(opened);
  } finally {
    if (opened instanceof Pipe) opened.close();
  }
}

async function open(input: Input): Promise<OpenedInput> {
  const { path } = input;
  if (!path) return new Pipe(standardInput());
  if (!statSync(path).isFile()) return new Pipe(chunksOf(path));
  return urlOf(input) ?? readFile(path);
}

/** Returns at least the first `length` bytes of an input, or all of a shorter one. */
export async function startOf(opened: OpenedInput, length: number): Promise<Uint8Array> {
  if (opened instanceof Pipe) return opened.start(length);
  return opened instanceof URL ? readStart(opened, length) : opened;
}

/**
 * Reads the first `length` bytes of a file. It is synchronous, since for a small file a turn of the
 * event loop costs more than the read.
 */
export function readStart(path: URL | Buffer, length: number): Uint8Array {
  const descriptor = openSync(path, "r");
  const bytes = Buffer.allocUnsafe(length);
  try {
    return bytes.subarray(0, readSync(descriptor, bytes, 0, length, 0));
  } finally {
    closeSync(descriptor);
  }
}

/** Returns a `Source` to pass to a library call. That call must be the input's only reader. */
export function sourceOf(opened: OpenedInput): Source {
  return opened instanceof Pipe ? opened.source() : opened;
}

/**
 * Defers a call of `read`: the returned function gives its result. A file is read only when that
 * function is called. A pipe cannot be read later, so for a pipe `read` starts at once.
 */
export function deferredRead<Result>(
  opened: OpenedInput,
  read: (source: Source) => Promise<Result>,
): () => Promise<Result> {
  if (!(opened instanceof Pipe)) return () => read(opened);
  const result = read(opened.source());
  result.catch(() => {});
  return () => result;
}
