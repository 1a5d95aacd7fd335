import { effect } from "@preact/signals";
import { render } from "preact";
import { visible } from "../shared/wording.ts";
import { handoverAddress, openFromAddress, openHandedFiles } from "./page/address.ts";
import { followHistory } from "./page/navigation.ts";
import { workOffline } from "./page/offline.ts";
import { Page } from "./page/page.tsx";
import { watchKeys } from "./page/shortcuts.ts";
import { watchForFiles } from "./sources/drop.ts";
import { Workspace } from "./workspace.ts";

const workspace = new Workspace();
render(<Page workspace={workspace} />, document.body);
effect(() => {
  const name = workspace.current.value?.entry.file.name;
  document.title = name ? `${visible(name)} – pixelrelic` : "pixelrelic";
});

watchForFiles(workspace);
watchKeys(workspace);
followHistory(workspace);
const handover = handoverAddress();
if (handover) openHandedFiles(workspace, handover);
openFromAddress(workspace);
// Without a service worker, as on plain http, the page still works online.
if (import.meta.env.PROD && handover === undefined) workOffline(workspace).catch(() => {});
