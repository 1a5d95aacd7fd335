// Downloads, and why they failed.

import type { Entry } from "../../shared/entry.ts";
import { byteSize, counted } from "../../shared/wording.ts";
import type { Task } from "../status.ts";
import type { Workspace } from "../workspace.ts";

const ADVICE = "Download the file and drop it here";
const REFUSALS = [401, 403];

/** Credentials are sent only to the site's own addresses, since a link can name any. */
export type Credentials = "omit" | "same-origin";

export async function fetchBlob(
  url: URL,
  credentials: Credentials,
  { label, share, stop: { signal } }: Task,
): Promise<Blob> {
  const request = { credentials, signal, referrerPolicy: "no-referrer" } as const;
  const response = await fetch(url, request).catch(async () => {
    throw new Error(await explainFailure(url, request));
  });
  if (!response.ok) {
    const answer = `the server at ${url.host} answered HTTP ${response.status} for ${url.pathname}`;
    const lacksLogin = credentials === "omit" && REFUSALS.includes(response.status);
    throw new Error(
      lacksLogin ? `${answer}. A link is opened without your login. ${ADVICE}` : answer,
    );
  }
  const total = Number(response.headers.get("content-length"));
  let received = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(bytes, stream) {
      received += bytes.length;
      label.value = `Downloading, ${byteSize(received)}`;
      share.value = received <= total ? received / total : undefined;
      stream.enqueue(bytes);
    },
  });
  return new Response(response.body?.pipeThrough(counter)).blob().catch(() => {
    throw new Error(`the download from ${url.host} broke off after ${byteSize(received)}`);
  });
}

/** `fetch` does not say why it failed, but a `no-cors` request tells CORS from an unreachable server. */
async function explainFailure(url: URL, request: RequestInit): Promise<string> {
  const answered = await fetch(url, { ...request, mode: "no-cors", method: "HEAD" }).then(
    () => true,
    () => false,
  );
  if (answered && url.origin !== location.origin) {
    return `the server at ${url.host} does not let other sites read this file (CORS). ${ADVICE}, or have the server send the header “Access-Control-Allow-Origin: *”`;
  }
  if (location.protocol === "https:" && url.protocol === "http:") {
    return `a secure page may not load an http address. ${ADVICE}, or try https`;
  }
  return `the server at ${url.host} cannot be reached, or refuses other sites. Check the address and your connection`;
}

/** Throws if no file arrived. Otherwise it reports the failures, and the other files open. */
export function tellFailures(workspace: Workspace, failures: string[], entries: Entry[]): void {
  const others =
    failures.length > 1 ? `. ${counted(failures.length - 1, "other file")} failed too` : "";
  const failure = failures[0] && new Error(failures[0] + others);
  if (failure && entries.length === 0) throw failure;
  if (failure) workspace.status.fail(failure);
}
