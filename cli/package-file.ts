/** The package's root, relative to the command's scripts in `dist/cli/`. */
const PACKAGE = "../../";

/** Returns the URL of a file in the installed package. */
export function packageFile(path: string): URL {
  return new URL(PACKAGE + path, import.meta.url);
}
