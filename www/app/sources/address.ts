// The source for files that are downloaded by URL: those of `?url=`, and the samples.

import type { Arrival } from "../../shared/arrival.ts";
import { byteSize } from "../../shared/wording.ts";
import { failedFile, type IncomingFile } from "../files/entry.ts";
import type { FileSource } from "../files/source.ts";
import type { Task } from "../kit/status.ts";
import { showableFile, wholeFile } from "./arriving.ts";
import { type Credentials, download, pathOf } from "./download.ts";

export interface RemoteFile {
  address: string;
  credentials: Credentials;
  /** The URL query parameter that opens the file again. It becomes `IncomingFile.link`. */
  link: string;
}

/**
 * Downloads `remoteFiles`. One failure does not stop the other files from opening. A single file is
 * displayed while it downloads.
 */
export function addressSource(remoteFiles: RemoteFile[]): FileSource {
  return async function* (context) {
    const { task } = context;
    const fileAt = remoteFiles.length > 1 ? wholeFile : showableFile;
    const files: IncomingFile[] = [];
    for (const { address, credentials, link } of remoteFiles) {
      const url = URL.canParse(address, location.href) && new URL(address, location.href);
      const path = url ? pathOf(url) : address;
      try {
        const options = { credentials, signal: task.signal };
        const { arrival, length } = await download(validatedUrl(url), options);
        void showProgress(arrival, length, task);
        files.push({ ...(await fileAt(path, arrival, context)), url: `${url}`, link });
      } catch (error) {
        files.push({ ...failedFile(path, error), link });
      }
      task.signal.throwIfAborted();
    }
    yield files;
  };
}

function validatedUrl(url: URL | false): URL {
  if (!url || !["http:", "https:"].includes(url.protocol))
    throw new Error("only http and https addresses can be opened");
  if (url.username || url.password)
    throw new Error("an address with a user name or password is not opened");
  return url;
}

async function showProgress(arrival: Arrival, length: number, task: Task): Promise<void> {
  for await (const _ of arrival.parts()) {
    task.label.value = `Downloading, ${byteSize(arrival.size)}`;
    task.fraction.value = arrival.size <= length ? arrival.size / length : undefined;
  }
}
