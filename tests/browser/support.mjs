import assert from "node:assert/strict";
import { after, before } from "node:test";
import { launchBrowser } from "../../scripts/setup/browser.mjs";
import { summarise } from "../support.mjs";

/**
 * Runs a browser and the server that `serve` starts for the length of a test file. Returns a
 * function that opens a page, and fails its test on any script error or request to another origin.
 */
export function useSite(serve) {
  let browser;
  let server;
  before(async () => {
    [browser, server] = await Promise.all([launchBrowser(), serve()]);
  });
  after(() => Promise.all([browser?.close(), server?.close()]));

  return async (context, options) => {
    const page = await browser.newPage(options);
    const [url] = server.resolvedUrls.local;
    const faults = [];
    page.on("pageerror", (error) => faults.push(error));
    page.on("request", (request) => {
      if (!request.url().startsWith(url) || request.method() !== "GET") faults.push(request.url());
    });
    context.after(async () => {
      await page.close();
      assert.deepEqual(faults, []);
    });
    await page.goto(url);
    return page;
  };
}

export const LOOPBACK = { host: "127.0.0.1", port: 0 };

/** Drops files, each a name and its bytes, one straight after another. */
export async function drop(page, ...files) {
  const encoded = files.map(([name, bytes]) => [name, Buffer.from(bytes).toString("base64")]);
  await page.evaluate((files) => {
    for (const [name, base64] of files) {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(
        new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name),
      );
      const init = { dataTransfer, bubbles: true, cancelable: true };
      document.body.dispatchEvent(new DragEvent("dragover", init));
      document.body.dispatchEvent(new DragEvent("drop", init));
    }
  }, encoded);
  await settled(page);
}

export function settled(page) {
  return page.waitForSelector("#viewer[aria-busy=false]");
}

export function canvasPixels(page) {
  return page.$eval("canvas", (canvas) => {
    const { width, height, data } = canvas
      .getContext("2d")
      .getImageData(0, 0, canvas.width, canvas.height);
    return { width, height, data: [...data] };
  });
}

export async function canvasSummary(page) {
  return summarise(await canvasPixels(page));
}
