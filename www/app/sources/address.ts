// Downloads the files that addresses name.

import type { Entry } from "../../shared/entry.ts";
import { toProblem } from "../../shared/problem.ts";
import type { Task } from "../kit/status.ts";
import type { Workspace } from "../workspace.ts";
import { earlyEntry } from "./arriving.ts";
import { type Credentials, download, pathOf, showProgress, tellFailures } from "./download.ts";

/** One that fails does not keep the others from opening. A lone one shows while it arrives. */
export async function fetchEntries(
  workspace: Workspace,
  addresses: string[],
  credentials: Credentials,
  task: Task,
): Promise<Entry[]> {
  const entries: Entry[] = [];
  const failures: string[] = [];
  for (const address of addresses) {
    try {
      const url = parse(address);
      const { arrival, response } = await download(url, { credentials, signal: task.stop.signal });
      void showProgress(arrival, Number(response.headers.get("content-length")), task);
      if (addresses.length > 1) await arrival.ends();
      const entry = await earlyEntry(workspace, pathOf(url), arrival);
      // What has come of a download that breaks off is shown too.
      if (arrival.failure && !entry.arrival) failures.push(arrival.failure);
      if (!arrival.failure || arrival.size > 0) entries.push({ ...entry, url: url.href });
    } catch (error) {
      failures.push(toProblem(error).message);
    }
    task.stop.signal.throwIfAborted();
  }
  tellFailures(workspace, failures, entries);
  return entries;
}

function parse(address: string): URL {
  const url = URL.canParse(address, location.href) ? new URL(address, location.href) : undefined;
  if (url?.protocol !== "http:" && url?.protocol !== "https:")
    throw new Error("only http and https addresses can be opened");
  if (url.username || url.password)
    throw new Error("an address with a user name or password is not opened");
  return url;
}
