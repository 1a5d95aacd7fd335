import { setTimeout as sleep } from "node:timers/promises";

/** Long enough for a busy machine. Only a test that fails waits this long. */
export const WAIT_TIMEOUT_MS = 120_000;

/** Calls `check` until it returns something truthy, and returns that value. */
export async function eventually(what, check) {
  for (const deadline = Date.now() + WAIT_TIMEOUT_MS; Date.now() < deadline; await sleep(20)) {
    const found = await check();
    if (found) return found;
  }
  throw new Error(`waited in vain for ${what}`);
}
