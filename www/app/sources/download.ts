// Downloads, and why they failed.

import { Arrival } from "../../shared/arrival.ts";
import type { Entry } from "../../shared/entry.ts";
import { byteSize, counted } from "../../shared/wording.ts";
import type { Task } from "../kit/status.ts";
import type { Workspace } from "../workspace.ts";

const ADVICE = "Download the file and drop it here";
const REFUSALS = [401, 403];

/** Credentials are sent only to the site's own addresses, since a link can name any. */
export type Credentials = "omit" | "same-origin";

type Request = RequestInit & { credentials: Credentials };

/** Gives the response, unless that is a failure. */
export async function request(url: URL, own: Request): Promise<Response> {
  const options = { ...own, referrerPolicy: "no-referrer" } as const;
  const response = await fetch(url, options).catch(async () => {
    throw new Error(await explainFailure(url, options));
  });
  if (response.ok) return response;
  const answer = `the server at ${url.host} answered HTTP ${response.status} for ${url.pathname}`;
  const lacksLogin = own.credentials === "omit" && REFUSALS.includes(response.status);
  throw new Error(
    lacksLogin ? `${answer}. A link is opened without your login. ${ADVICE}` : answer,
  );
}

/** Resolves when the file starts to arrive. */
export async function download(
  url: URL,
  options: Request,
): Promise<{ arrival: Arrival; response: Response }> {
  const [response, arrival] = [await request(url, options), new Arrival()];
  void arrival.fill(
    response.body,
    () => `the download from ${url.host} broke off after ${byteSize(arrival.size)}`,
  );
  return { arrival, response };
}

export async function showProgress(
  arrival: Arrival,
  total: number,
  { label, share }: Task,
): Promise<void> {
  for await (const _ of arrival.parts()) {
    label.value = `Downloading, ${byteSize(arrival.size)}`;
    share.value = arrival.size <= total ? arrival.size / total : undefined;
  }
}

/** The path that a downloaded file is listed under. */
export function pathOf(url: URL): string {
  return url.pathname.split("/").filter(Boolean).map(decoded).join("/") || url.host;
}

function decoded(part: string): string {
  try {
    return decodeURIComponent(part).replaceAll("/", "_");
  } catch {
    return part;
  }
}

/** `fetch` does not say why it failed, but a `no-cors` request tells CORS from an unreachable server. */
async function explainFailure(url: URL, options: RequestInit): Promise<string> {
  const answered = await fetch(url, { ...options, mode: "no-cors", method: "HEAD" }).then(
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
