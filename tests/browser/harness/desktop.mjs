// Stand-ins for downloading and dragging, where WebDriver has neither.

import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { listing } from "../../cli/support.mjs";
import { eventually } from "../../waiting.mjs";

/** A temporary folder that a browser downloads into. */
export class DownloadFolder {
  path = mkdtempSync(join(tmpdir(), "pixelrelic-downloads-"));

  /** Waits for the file that `act` downloads, removes it, and returns its name and bytes. */
  async take(act) {
    await act();
    // Until the download is complete, the file is empty and its content is in a second file.
    const name = await eventually("a download", () => {
      const [name, ...others] = readdirSync(this.path);
      if (!name || others.length > 0 || /\.(part|wkdownload)$/.test(name)) return undefined;
      return statSync(join(this.path, name), { throwIfNoEntry: false })?.size && name;
    });
    const path = join(this.path, name);
    const bytes = readFileSync(path);
    rmSync(path);
    return { name, bytes };
  }

  remove() {
    rmSync(this.path, { recursive: true });
  }
}

/** Drops copies of all the files in some folders, each with its path. */
export function dropFolders(page, folders) {
  const files = folders.flatMap((folder) =>
    listing(folder).map((path) => ({
      path: `${basename(folder)}/${path}`,
      bytes: [...readFileSync(join(folder, path))],
    })),
  );
  return page.evaluate(dropCopies, files);
}

function dropCopies(files) {
  const dataTransfer = new DataTransfer();
  for (const { path, bytes } of files) {
    const file = new File([Uint8Array.from(bytes)], path.split("/").at(-1));
    dataTransfer.items.add(Object.defineProperty(file, "webkitRelativePath", { value: path }));
  }
  // A folder counts as files, even if it is empty.
  Object.defineProperty(dataTransfer, "types", { value: ["Files"] });
  document.body.dispatchEvent(
    Object.assign(new Event("drop", { bubbles: true }), { dataTransfer }),
  );
}
