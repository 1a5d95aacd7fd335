/** The package's folder, from the command's scripts in `dist/cli/`. */
const PACKAGE = "../../";

/** A file of the installed package. */
export function packageFile(path: string): URL {
  return new URL(PACKAGE + path, import.meta.url);
}
