import { effect } from "@preact/signals";
import { render } from "preact";
import { visible } from "../shared/wording.ts";
import { isCompact } from "./kit/compact.ts";
import { returnFocusAfterClicks } from "./page/focus.ts";
import { PageHistory } from "./page/history.ts";
import { workOffline } from "./page/offline.ts";
import { handoverAddress, watchForFiles } from "./page/open-files.ts";
import { Page } from "./page/page.tsx";
import { watchKeys } from "./page/shortcuts.ts";
import { setWorkerFactory } from "./rpc/remote.ts";
import { Workspace } from "./workspace.ts";

setWorkerFactory(() => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }));
const workspace = new Workspace();
isCompact.subscribe((is) => document.body.classList.toggle("compact", is));
render(<Page workspace={workspace} />, document.body);
effect(() => {
  const name = workspace.current.value?.entry.file.name;
  document.title = name ? `${visible(name)} – pixelrelic` : "pixelrelic";
});

watchForFiles(workspace);
watchKeys(workspace);
returnFocusAfterClicks();
new PageHistory(workspace).start();
// If the service worker is unavailable, as on plain http, ignore the error: the page works online.
if (import.meta.env.PROD && handoverAddress() === undefined) workOffline(workspace).catch(() => {});
