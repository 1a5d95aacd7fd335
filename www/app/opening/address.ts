// Files that are named by an address: `?url=…`, and the samples.

import { toProblem } from "../../element/problem.ts";
import { byteSize, counted } from "../../element/wording.ts";
import type { Entry } from "../library.ts";
import type { Task } from "../status.ts";
import type { Workspace } from "../workspace.ts";

const PRIVATE = { credentials: "omit", referrerPolicy: "no-referrer" } as const;

export function openFromAddress(workspace: Workspace): void {
  const addresses = new URLSearchParams(location.search).getAll("url").filter(Boolean);
  if (addresses.length > 0) openUrls(workspace, addresses);
}

/** Once other files are open, the address must not claim the old ones. */
export function forgetAddress(): void {
  const url = new URL(location.href);
  url.searchParams.delete("url");
  history.replaceState(history.state, "", url);
  // Other entries of the history still have it.
  addEventListener("popstate", forgetAddress);
}

export function openSample(workspace: Workspace, names: readonly string[]): void {
  forgetAddress();
  openUrls(
    workspace,
    names.map((name) => `samples/${name}`),
  );
}

/** One that fails does not keep the others from opening. */
function openUrls(workspace: Workspace, addresses: string[]): void {
  workspace.receive("Downloading", async (task) => {
    const entries: Entry[] = [];
    const failures: string[] = [];
    for (const address of addresses) {
      try {
        entries.push(await fetchEntry(parse(address), task));
      } catch (error) {
        task.stop.signal.throwIfAborted();
        failures.push(toProblem(error).message);
      }
    }
    const others =
      failures.length > 1 ? `. ${counted(failures.length - 1, "other file")} failed too` : "";
    const failure = failures[0] && new Error(failures[0] + others);
    if (failure && entries.length === 0) throw failure;
    if (failure) workspace.status.fail(failure);
    return entries;
  });
}

async function fetchEntry(url: URL, task: Task): Promise<Entry> {
  const path = url.pathname.split("/").filter(Boolean).map(decoded);
  const file = new File([await fetchBlob(url, task)], path.at(-1) ?? url.host);
  return { path: path.join("/") || file.name, file };
}

function parse(address: string): URL {
  const url = URL.canParse(address, location.href) ? new URL(address, location.href) : undefined;
  if (url?.protocol !== "http:" && url?.protocol !== "https:")
    throw new Error("only http and https addresses can be opened");
  if (url.username || url.password)
    throw new Error("an address with a user name or password is not opened");
  return url;
}

function decoded(part: string): string {
  try {
    return decodeURIComponent(part).replaceAll("/", "_");
  } catch {
    return part;
  }
}

async function fetchBlob(url: URL, { label, share, stop: { signal } }: Task): Promise<Blob> {
  const response = await fetch(url, { ...PRIVATE, signal }).catch(async () => {
    throw new Error(await explainFailure(url, signal));
  });
  if (!response.ok)
    throw new Error(
      `the server at ${url.host} answered HTTP ${response.status} for ${url.pathname}`,
    );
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

/** A page is not told why a request failed, but one that asks to read nothing shows if the server is there. */
async function explainFailure(url: URL, signal: AbortSignal): Promise<string> {
  const advice = "Download the file and drop it here";
  const answered = await fetch(url, { ...PRIVATE, signal, mode: "no-cors", method: "HEAD" }).then(
    () => true,
    () => false,
  );
  if (answered && url.origin !== location.origin) {
    return `the server at ${url.host} does not let other sites read this file (CORS). ${advice}, or have the server send the header “Access-Control-Allow-Origin: *”`;
  }
  if (location.protocol === "https:" && url.protocol === "http:") {
    return `a secure page may not load an http address. ${advice}, or try https`;
  }
  return `the server at ${url.host} cannot be reached, or refuses other sites. Check the address and your connection`;
}
