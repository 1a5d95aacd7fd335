// Records the result for each file of a zip, for `manifest.json`, `problems.txt` and the message to
// the user.

import { Manifest } from "../../../shared/manifest.ts";
import { forUser, type Problem } from "../../../shared/problem.ts";
import { counted, visible } from "../../../shared/wording.ts";
import type { Entry } from "../../files/entry.ts";
import type { Message } from "../../kit/status.ts";
import type { Skipped } from "../selection.ts";
import type { FilePictures } from "./service.ts";
import type { ZipMember } from "./writer.ts";

export interface ConvertedEntry extends FilePictures {
  entry: Entry;
  /** Empty if the file could not be read. */
  sourceSha256: string;
}

export class ZipReport {
  readonly #manifest = new Manifest();
  /** For each file that had any problems, its lines of `problems.txt`. */
  readonly #problems: string[] = [];
  /** The number of files that produced no picture at all. */
  #unsavedCount = 0;

  /** Records a converted file. `names` are the names of its pictures in the zip. */
  add({ entry, sourceSha256, pictures, warnings, failure }: ConvertedEntry, names: string[]): void {
    const fileProblems = entry.failure ? [entry.failure] : [];
    const outputs = pictures.map((picture, index) => ({
      ...picture,
      output: names[index] ?? "",
      size: picture.png.size,
      warnings: [...fileProblems, ...picture.warnings].map((warning) => forUser(warning)),
    }));
    const isUnsaved = pictures.length === 0;
    const cause =
      failure ?? (isUnsaved ? (warnings[0] ?? { message: "it has no picture" }) : undefined);
    const source = { source: entry.path, format: entry.kind?.format, sourceSha256 };
    this.#manifest.add(source, outputs, cause && forUser(cause));
    if (isUnsaved) this.#unsavedCount++;

    const pictureProblems = pictures.flatMap((picture) => picture.warnings);
    this.#noteProblems(entry.path, [
      ...fileProblems,
      ...warnings,
      ...pictureProblems,
      ...(failure ? [failure] : []),
    ]);
  }

  skip({ entry, cause, reason }: Skipped): void {
    this.#manifest.skip(entry.path, forUser(reason));
    this.#unsavedCount++;
    if (cause === "unreadable") this.#noteProblems(entry.path, [reason]);
  }

  /** Returns `manifest.json`, and `problems.txt` if needed. Throws if the zip has no picture. */
  members(): ZipMember[] {
    if (this.#manifest.files.length === 0) {
      const [first] = this.#manifest.skipped;
      const why = first ? ` ${first.source}: ${first.reason}` : "";
      throw new Error(`there is no picture to save.${why}`);
    }
    const member = (stem: string, extension: string, text: string) => ({
      stem,
      extension,
      content: new Blob([text]),
    });
    const members = [member("manifest", ".json", this.#manifest.text())];
    if (this.#problems.length > 0)
      members.push(member("problems", ".txt", `${this.#problems.join("\n")}\n`));
    return members;
  }

  message(zipName: string): Message {
    const problemFileCount = this.#problems.length;
    const lossy = this.#manifest.files.filter(({ losses }) => losses.length > 0).length;
    const details = [
      this.#unsavedCount > 0 && `${counted(this.#unsavedCount, "file")} skipped`,
      lossy > 0 && `${counted(lossy, "picture")} could not be saved exactly`,
    ].filter(Boolean);
    const sentences = [
      `Saved ${counted(this.#manifest.files.length, "picture")} in ${zipName}.`,
      problemFileCount > 0 &&
        `${counted(problemFileCount, "file")} had problems: see problems.txt in the zip.`,
      details.length > 0 && `${details.join(", and ")}: see manifest.json.`,
    ];
    return {
      text: sentences.filter(Boolean).join(" "),
      isPersistent: problemFileCount > 0,
      topic: zipName,
    };
  }

  #noteProblems(path: string, problems: Problem[]): void {
    const lines = problems.map((problem) =>
      visible(`${path}: ${forUser(problem)}`).replaceAll("\n", " "),
    );
    if (lines.length > 0) this.#problems.push([...new Set(lines)].join("\n"));
  }
}
