import { translate } from "./error.ts";
import { Opener } from "./generated/decoders/bindings.js";
import { Pacer } from "./pacer.ts";
import { closeSource, openSource } from "./source.ts";
import type { Options, Source } from "./types.ts";
import { loadWasm } from "./wasm.ts";

/** An open source, and the wasm object that is reading it. */
export interface Session<Task> {
  readonly task: Task;
  readonly pacer: Pacer;
  close(): void;
}

export async function openSession<Task extends { free(): void }>(
  Task: new (opener: Opener) => Task,
  source: Source,
  options: Options,
): Promise<Session<Task>> {
  const settings = toSettings(options);
  options.signal?.throwIfAborted();
  await loadWasm();
  const opened = await openSource(source, options.signal);
  const pacer = new Pacer(options.signal);
  let opener: Opener | undefined;
  try {
    opener = new Opener(opened, settings);
    await pacer.repeat(opener.step.bind(opener));
    const task = new Task(opener);
    const close = () => {
      closeSource(opened);
      task.free();
    };
    return { task, pacer, close };
  } catch (error) {
    closeSource(opened);
    throw translate(error);
  } finally {
    opener?.free();
  }
}

function toSettings(options: Options): object {
  const { partial, coalesce, icc, orient, firstEdition, details, limits = {} } = options;
  for (const [name, limit] of Object.entries(limits)) {
    if (limit !== undefined && !(typeof limit === "number" && limit >= 0)) {
      throw new RangeError(`limits.${name} must be a number, 0 or more`);
    }
  }
  return { ...limits, partial, coalesce, icc, orient, firstEdition, details };
}
