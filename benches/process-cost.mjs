// Measures the CPU time and memory of a child process.

import { spawnSync } from "node:child_process";
import { Failure } from "../scripts/shell.mjs";

/**
 * Runs `command` with its output discarded. Bash's `times` gives the CPU time of any program, to
 * the millisecond. Only our own command reports its peak memory, on file descriptor 3.
 * @param {string[]} command
 * @param {{ expectedStatus?: number, env?: NodeJS.ProcessEnv }} [options]
 */
export function costOf(command, { expectedStatus = 0, env = process.env } = {}) {
  const script = '"$@" >/dev/null 2>&1; status=$?; times; exit $status';
  const { status, output } = spawnSync("bash", ["-c", script, "bash", ...command], {
    stdio: ["ignore", "pipe", "inherit", "pipe"],
    encoding: "utf8",
    env,
  });
  if (status !== expectedStatus) throw new Failure(`${command[0]} ended with status ${status}`);
  const ofChildren = [...(output[1] ?? "").matchAll(/(\d+)m([\d.]+)s/g)].slice(2);
  const seconds = ofChildren.reduce(
    (sum, [, minutes, rest]) => sum + 60 * Number(minutes) + Number(rest),
    0,
  );
  return { cpuMs: 1000 * seconds, peakBytes: Number(output[3]) };
}
