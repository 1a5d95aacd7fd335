// Offline use. A service worker caches one complete version of the site. A newer version is
// activated only when no other tab has the site open. If this page is empty, that happens at once.
// Otherwise it happens when the user presses Update.

import { until } from "../kit/until.ts";
import type { Workspace } from "../workspace.ts";

const UPDATE_CHECK_MS = 60 * 60 * 1000;

export async function workOffline(workspace: Workspace): Promise<void> {
  const { status, files, current } = workspace;
  const { serviceWorker, locks } = navigator;
  const scope = new URL(".", location.href).href;
  // Each open tab holds this lock, so that a tab can tell whether it is the only one.
  void locks.request(scope, { mode: "shared" }, () => new Promise(() => {}));
  const isOnlyTab = async () => {
    const { held = [] } = await locks.query();
    return held.filter(({ name }) => name === scope).length <= 1;
  };
  // Wait until the page is idle: installing downloads the whole site, which would slow the file
  // that the page was opened for.
  await until(() => status.tasks.value.length === 0 && !current.value?.model.isOpening.value);
  const registration = await serviceWorker.register("./sw.js");

  const update = async () => {
    if (!(await isOnlyTab())) {
      return status.say({
        text: "Close the other pixelrelic tabs first.",
        isPersistent: true,
        action,
      });
    }
    serviceWorker.addEventListener("controllerchange", () => location.reload());
    registration.waiting?.postMessage({ type: "SKIP_WAITING" });
  };
  const action = { label: "Update", run: update };

  const offer = async () => {
    if (!registration.waiting || !serviceWorker.controller) return;
    const hasNothingToLose =
      (await isOnlyTab()) &&
      files.all.value.length === 0 &&
      status.tasks.value.length === 0 &&
      status.messages.value.length === 0;
    if (hasNothingToLose) await update();
    else
      status.say({
        text: "There is a new version. Updating closes your files.",
        isPersistent: true,
        action,
      });
  };
  const watch = () => registration.installing?.addEventListener("statechange", offer);
  registration.addEventListener("updatefound", watch);
  watch();
  setInterval(() => registration.update().catch(() => {}), UPDATE_CHECK_MS);
  await offer();
}
