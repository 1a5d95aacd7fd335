import { decode } from "pixelrelic";

addEventListener("message", async ({ data: address }) => {
  postMessage(await decode(await (await fetch(address)).blob()));
});
