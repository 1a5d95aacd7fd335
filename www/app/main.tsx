import { effect } from "@preact/signals";
import { render } from "preact";
import { visible } from "../shared/wording.ts";
import { followHistory } from "./page/navigation.ts";
import { workOffline } from "./page/offline.ts";
import { handoverAddress, openStartingFiles, watchForFiles } from "./page/opening.ts";
import { Page } from "./page/page.tsx";
import { watchKeys } from "./page/shortcuts.ts";
import { setWorkerFactory } from "./rpc/remote.ts";
import { Workspace } from "./workspace.ts";

setWorkerFactory(() => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }));
const workspace = new Workspace();
render(<Page workspace={workspace} />, document.body);
effect(() => {
  const name = workspace.current.value?.entry.file.name;
  document.title = name ? `${visible(name)} – pixelrelic` : "pixelrelic";
});

watchForFiles(workspace);
watchKeys(workspace);
followHistory(workspace);
openStartingFiles(workspace);
// Without a service worker, as on plain http, the page still works online.
if (import.meta.env.PROD && handoverAddress() === undefined) workOffline(workspace).catch(() => {});
