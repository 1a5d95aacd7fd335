// Info-ZIP's unzip, with which the tests read the viewer's zips.

import { announce, Failure, which } from "../shell.mjs";
import { aptInstall } from "./apt.mjs";

export async function ensureUnzip() {
  if (which("unzip")) return;
  announce("Installing unzip for the tests");
  await aptInstall(["unzip"]);
  if (!which("unzip")) throw new Failure("Install Info-ZIP's unzip, and put it on the PATH.");
}
