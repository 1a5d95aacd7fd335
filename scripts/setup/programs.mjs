// Installs the small programs that check our output in the tests: Info-ZIP's unzip, and pngcheck.

import { announce, attempt, Failure, which } from "../shell.mjs";
import { aptInstall } from "./apt.mjs";

/** @param {"unzip" | "pngcheck"} name The name of both the program and its package. */
export async function ensureProgram(name) {
  if (which(name)) return;
  announce(`Installing ${name} for the tests`);
  if (!(await aptInstall([name])) && which("brew")) await attempt(["brew", "install", name]);
  if (!which(name)) throw new Failure(`Install ${name}, and put it on the PATH.`);
}
