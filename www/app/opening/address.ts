// Files that are named by an address: `?url=…`, and the demos.

import type { Entry } from "../../shared/entry.ts";
import { toProblem } from "../../shared/problem.ts";
import type { Task } from "../status.ts";
import type { Workspace } from "../workspace.ts";
import { type Credentials, fetchBlob, tellFailures } from "./fetch.ts";

export function openFromAddress(workspace: Workspace): void {
  const addresses = new URLSearchParams(location.search).getAll("url").filter(Boolean);
  if (addresses.length > 0) openUrls(workspace, addresses, "omit");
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
  const addresses = names.map((name) => `samples/${name}`);
  openUrls(workspace, addresses, "same-origin");
}

/** One that fails does not keep the others from opening. */
function openUrls(workspace: Workspace, addresses: string[], credentials: Credentials): void {
  workspace.receive("Downloading", async (task) => {
    const entries: Entry[] = [];
    const failures: string[] = [];
    for (const address of addresses) {
      try {
        entries.push(await fetchEntry(parse(address), credentials, task));
      } catch (error) {
        task.stop.signal.throwIfAborted();
        failures.push(toProblem(error).message);
      }
    }
    tellFailures(workspace, failures, entries);
    return entries;
  });
}

async function fetchEntry(url: URL, credentials: Credentials, task: Task): Promise<Entry> {
  const path = url.pathname.split("/").filter(Boolean).map(decoded);
  const file = new File([await fetchBlob(url, credentials, task)], path.at(-1) ?? url.host);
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
