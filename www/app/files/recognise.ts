import { toProblem } from "../../shared/problem.ts";
import type { Remote } from "../rpc/remote.ts";
import type { IncomingFile, RecognisedFile } from "./entry.ts";
import type { FileService, Recognition } from "./service.ts";

/** Detects each file's kind. Never rejects: if detection fails, the file gets a `failure`. */
export async function recognise(files: IncomingFile[], worker: Remote): Promise<RecognisedFile[]> {
  const call = worker.service<FileService>("files").recognise(files.map(({ file }) => file));
  const found = await worker
    .keepAliveFor(call)
    .catch((error: unknown) => files.map((): Recognition => ({ failure: toProblem(error) })));
  return files.map((file, index) => ({
    ...file,
    kind: found[index]?.kind,
    failure: file.failure ?? found[index]?.failure,
  }));
}
