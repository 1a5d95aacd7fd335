// Paints the picture five times: by itself, through a worker, by a plain and a full element, and by an <img>.

import { decode } from "pixelrelic";
import "pixelrelic/element";
import "pixelrelic/images";

function paint(id, { data, width, height }) {
  const canvas = Object.assign(document.createElement("canvas"), { id, width, height });
  canvas.getContext("2d").putImageData(new ImageData(data, width, height), 0, 0);
  document.body.append(canvas);
}

document.body.innerHTML = `
  <pixel-relic id="plain" src="glenda.bit"></pixel-relic>
  <pixel-relic src="glenda.bit" controls inspector></pixel-relic>
  <img src="glenda.bit" alt="">`;

const address = new URL("glenda.bit", location.href);
decode(address).then((picture) => paint("page", picture));

const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
worker.onmessage = ({ data }) => paint("worker", data);
worker.postMessage(address.href);
