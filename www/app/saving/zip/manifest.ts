// What has become of each file that a zip covers: its `manifest.json` and `problems.txt`.

import type { Format, Loss } from "../../../lib/index.ts";
import { safeJson } from "../../../shared/escaping.ts";
import { forUser, type Problem } from "../../../shared/problem.ts";
import { counted, visible } from "../../../shared/wording.ts";
import type { Entry } from "../../files/entry.ts";
import type { Message } from "../../kit/status.ts";
import type { Skipped } from "../account.ts";
import type { Pictures } from "./service.ts";
import type { ZipMember } from "./writer.ts";

interface SavedPicture {
  source: string;
  /** The source's. */
  format?: Format;
  frame?: number;
  output?: string;
  width: number;
  height: number;
  /** The output's, in bytes. */
  size: number;
  warnings: string[];
  losses: Loss[];
}

export class Manifest {
  readonly #files: SavedPicture[] = [];
  readonly #skipped: { source: string; reason: string }[] = [];
  /** For each file that had any problems, its lines of `problems.txt`. */
  readonly #problems: string[] = [];
  /** How many files have given no picture at all. */
  #unsavedCount = 0;

  /** `outputs` are the names that the pictures have got in the zip. */
  add(entry: Entry, { pictures, warnings, failure }: Pictures, outputs: string[]): void {
    const source = entry.path;
    const ofWholeFile = entry.failure ? [entry.failure] : [];
    for (const [index, { png, frame, width, height, losses, ...own }] of pictures.entries()) {
      this.#files.push({
        source,
        format: entry.kind?.format,
        frame,
        output: outputs[index],
        width,
        height,
        size: png.size,
        warnings: [...ofWholeFile, ...own.warnings].map((warning) => forUser(warning)),
        losses,
      });
    }
    const ofPictures = pictures.flatMap((picture) => picture.warnings);
    this.#noteProblems(source, [
      ...ofWholeFile,
      ...warnings,
      ...ofPictures,
      ...(failure ? [failure] : []),
    ]);
    if (pictures.length === 0) this.#unsavedCount++;
    if (pictures.length > 0 && !failure) return;
    const scope = pictures.length > 0 ? "the rest of its frames: " : "";
    const reason = forUser(failure ?? warnings[0] ?? { message: "it has no picture" });
    this.#skipped.push({ source, reason: scope + reason });
  }

  skip({ entry, cause, reason }: Skipped): void {
    this.#skipped.push({ source: entry.path, reason: forUser(reason) });
    this.#unsavedCount++;
    if (cause === "unreadable") this.#noteProblems(entry.path, [reason]);
  }

  /** Throws if the zip would hold no picture. */
  members(): ZipMember[] {
    if (this.#files.length === 0) {
      const [first] = this.#skipped;
      const why = first ? ` ${first.source}: ${first.reason}` : "";
      throw new Error(`there is no picture to save.${why}`);
    }
    const member = (stem: string, extension: string, text: string) => ({
      stem,
      extension,
      content: new Blob([text, "\n"]),
    });
    const json = safeJson({ files: this.#files, skipped: this.#skipped });
    const members = [member("manifest", ".json", json)];
    if (this.#problems.length > 0)
      members.push(member("problems", ".txt", this.#problems.join("\n")));
    return members;
  }

  message(zipName: string): Message {
    const troubled = this.#problems.length;
    const lossy = this.#files.filter(({ losses }) => losses.length > 0).length;
    const details = [
      this.#unsavedCount > 0 && `${counted(this.#unsavedCount, "file")} skipped`,
      lossy > 0 && `${counted(lossy, "picture")} lost something`,
    ].filter(Boolean);
    const sentences = [
      `Saved ${counted(this.#files.length, "picture")} in ${zipName}.`,
      troubled > 0 && `${counted(troubled, "file")} had problems: see problems.txt in the zip.`,
      details.length > 0 && `${details.join(", and ")}: see manifest.json.`,
    ];
    return { text: sentences.filter(Boolean).join(" "), isLasting: troubled > 0, topic: zipName };
  }

  #noteProblems(path: string, problems: Problem[]): void {
    const lines = problems.map((problem) =>
      visible(`${path}: ${forUser(problem)}`).replaceAll("\n", " "),
    );
    if (lines.length > 0) this.#problems.push([...new Set(lines)].join("\n"));
  }
}
