import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { DownloadFolder, dropFolders } from "../desktop.mjs";
import { Page } from "./page.mjs";
import { startProxy } from "./proxy.mjs";
import { Session } from "./session.mjs";

const VIEWPORT = { width: 1280, height: 720 };

/** WebDriver has no browser contexts, so each window is a whole browser. */
export class WebKitDriver {
  /** Tabs are not shared, since each download adds a permanent bar that shrinks the page. */
  needsNewTabs = true;
  #downloads = new DownloadFolder();

  async openWindow({ reducedMotion, ...others }, watcher) {
    assert.deepEqual(others, {}, "WebKit's driver lacks these options");
    const proxy = await startProxy(watcher);
    const session = await Session.start({
      proxy: proxy.address,
      downloadsPath: this.#downloads.path,
      reducedMotion,
    });
    const page = new Page(session);
    await page.setViewportSize(VIEWPORT);
    const close = async () => {
      await session.close();
      proxy.close();
    };
    return { page, close };
  }

  downloaded(_page, act) {
    return this.#downloads.take(act);
  }

  /**
   * WebDriver cannot drag from the desktop. So the files go into a file input, and a script drops
   * them from there.
   */
  async drag(page, paths) {
    if (statSync(paths[0]).isDirectory()) return dropFolders(page, paths);
    await page.evaluate(addDroppingInput);
    await page.setInputFiles("#dropping", paths);
  }

  close() {
    this.#downloads.remove();
  }
}

function addDroppingInput() {
  const input = document.createElement("input");
  input.id = "dropping";
  input.type = "file";
  input.multiple = true;
  input.onchange = () => {
    const dataTransfer = new DataTransfer();
    for (const file of input.files) dataTransfer.items.add(file);
    input.remove();
    dispatchEvent(Object.assign(new Event("drop"), { dataTransfer }));
  };
  document.body.append(input);
}
