// GraphicsMagick and ImageMagick. The tests use them to read the MIFF writer's output.

import { delimiter, join } from "node:path";
import { announce, attempt, executableSuffix, Failure, output, which } from "../shell.mjs";
import { aptInstall } from "./apt.mjs";

const PACKAGES = ["graphicsmagick", "imagemagick"];

/** Installs both programs if necessary, and returns each one's convert command. */
export async function ensureMagicks() {
  const present = findMagicks();
  if (present) return present;

  announce("Installing GraphicsMagick and ImageMagick for the tests");
  if (!(await aptInstall(PACKAGES)) && which("brew"))
    await attempt(["brew", "install", ...PACKAGES]);
  const installed = findMagicks();
  if (installed) return installed;
  throw new Failure("Install GraphicsMagick and ImageMagick, with gm and magick on the PATH.");
}

/** Unrelated programs are called `convert` too, so each candidate's `-version` is checked. */
function findMagicks() {
  const gm = which("gm");
  const folders = (process.env.PATH ?? "").split(delimiter);
  const magick = ["magick", "convert"]
    .flatMap((name) => folders.map((folder) => join(folder, name + executableSuffix)))
    .find((path) => output([path, "-version"])?.startsWith("Version: ImageMagick"));
  return gm && magick ? { GraphicsMagick: [gm, "convert"], ImageMagick: [magick] } : undefined;
}
