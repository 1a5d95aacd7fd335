// Downloads files, and explains failures to the user.

import { Arrival } from "../../shared/arrival.ts";
import { byteSize } from "../../shared/wording.ts";

const ADVICE = "Download the file and drop it here";
const LOGIN_STATUSES = [401, 403];

/**
 * Credentials are sent only for the site's own files, never for `?url=`, which can name any URL.
 */
export type Credentials = "omit" | "same-origin";

type DownloadOptions = RequestInit & { credentials: Credentials };

/** Fetches `url` without a referrer. Throws a message for the user on a network or HTTP error. */
export async function request(url: URL, own: DownloadOptions): Promise<Response> {
  const options = { ...own, referrerPolicy: "no-referrer" } as const;
  const response = await fetch(url, options).catch(async () => {
    throw new Error(await explainFailure(url, options));
  });
  if (response.ok) return response;
  const answer = `the server at ${url.host} answered HTTP ${response.status} for ${url.pathname}`;
  const lacksLogin = own.credentials === "omit" && LOGIN_STATUSES.includes(response.status);
  throw new Error(
    lacksLogin ? `${answer}. A link is opened without your login. ${ADVICE}` : answer,
  );
}

/** Resolves when the file starts to arrive. `length` is 0 if the server has not announced one. */
export async function download(
  url: URL,
  options: DownloadOptions,
): Promise<{ arrival: Arrival; length: number }> {
  const { body, headers } = await request(url, options);
  const arrival = new Arrival();
  const describeBreak = () =>
    `the download from ${url.host} was interrupted after ${byteSize(arrival.size)}`;
  void arrival.fill(body, describeBreak);
  return { arrival, length: Number(headers.get("content-length")) };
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

/**
 * Returns the likely reason why a fetch failed. `fetch` does not report one, but a `no-cors`
 * request distinguishes a CORS refusal from an unreachable server.
 */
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
