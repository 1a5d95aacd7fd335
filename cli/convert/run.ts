// Converts the selected inputs in order, and prints a summary.

import { Pacer } from "../../www/platform/pacer.ts";
import { counted } from "../../www/shared/wording.ts";
import { FileWriter } from "../file-writer.ts";
import type { Input } from "../inputs.ts";
import { explain } from "../problem.ts";
import { BatchProgress } from "../progress.ts";
import { clearStatus, complainOf, say, warnOf } from "../terminal.ts";
import { loadWasmFile } from "../wasm-file.ts";
import { Batch } from "./batch.ts";
import type { ConvertSettings } from "./conversion.ts";
import type { EarlierManifest } from "./earlier-manifest.ts";
import { Lookahead } from "./lookahead.ts";
import { LossReport } from "./losses.ts";
import { Records, type Trace } from "./records.ts";
import type { Selection } from "./selection.ts";
import type { Target } from "./targets.ts";
import { currentOutputs } from "./update.ts";

export interface RunOptions {
  force: boolean;
  update: boolean;
  /** The path of the manifest, if one is wanted. */
  manifest: string | undefined;
  jobs: number | undefined;
}

interface Counts {
  converted: number;
  upToDate: number;
  failed: number;
  skipped: number;
}

/** Converts every selected input. `targets` has each input's destination, in the same order. */
export async function convertAll(
  { inputs, omitted, failedCount, skippedCount }: Selection,
  targets: Target[],
  settings: ConvertSettings,
  options: RunOptions,
): Promise<void> {
  const { force, update, manifest, jobs } = options;
  const writer = new FileWriter(force || update, inputs);
  const records = manifest === undefined ? undefined : new Records(manifest, writer, options);
  const upToDate = update
    ? await findUpToDate(inputs, targets, settings, records?.earlier)
    : new Map<Input, string[]>();
  const lookahead = new Lookahead(
    inputs.filter((input) => !upToDate.has(input)),
    settings,
    await loadWasmFile(),
    jobs,
  );
  const isBatch = inputs.length + failedCount + skippedCount > 1;
  const losses = new LossReport(isBatch, settings.keep);
  const batch = new Batch(settings, writer, losses, lookahead);
  const progress = new BatchProgress(inputs.length);
  const pacer = new Pacer();
  const counts: Counts = { converted: 0, upToDate: 0, failed: failedCount, skipped: skippedCount };

  for (const [index, input] of inputs.entries()) {
    // Yield to the event loop, so that Ctrl+C is handled. Handling a file that is refused or
    // already converted would never yield.
    await pacer.pause();
    const outputs = upToDate.get(input);
    const trace: Trace = { outputs: [] };
    try {
      if (outputs) {
        for (const path of outputs) writer.keep(path);
        await records?.carryOver(input, outputs);
        counts.upToDate++;
      } else {
        await batch.run(input, targets[index] as Target, trace, (step) => progress.at(index, step));
        records?.add(input, trace, undefined);
        counts.converted++;
      }
    } catch (error) {
      complainOf(input.name, error);
      if (trace.outputs.length > 0) warnOf(input.name, "output was written, but may be incomplete");
      records?.add(input, trace, explain(error));
      counts.failed++;
    }
  }
  lookahead.close();
  clearStatus();

  losses.finish(settings.output);
  if (isBatch) say(summaryOf(counts));
  records?.write(omitted);
}

/** Returns the inputs that need not be converted, each with the paths of its outputs. */
async function findUpToDate(
  inputs: Input[],
  targets: Target[],
  settings: ConvertSettings,
  earlier: EarlierManifest | undefined,
): Promise<Map<Input, string[]>> {
  const upToDate = new Map<Input, string[]>();
  for (const [index, input] of inputs.entries()) {
    const outputs = await currentOutputs(input, targets[index] as Target, settings);
    if (outputs && !(await earlier?.provesStale(input, outputs))) upToDate.set(input, outputs);
  }
  return upToDate;
}

function summaryOf({ converted, upToDate, failed, skipped }: Counts): string {
  const parts = [
    `Converted ${counted(converted, "file")}`,
    upToDate > 0 && `${counted(upToDate, "file")} up to date`,
    failed > 0 && `${counted(failed, "file")} failed`,
    skipped > 0 && `skipped ${counted(skipped, "other file")}`,
  ];
  return `${parts.filter(Boolean).join("; ")}.`;
}
