// The viewer's file handling without a browser. Its services run in this thread.

import { setImmediate } from "node:timers/promises";
import { source } from "./support.mjs";

const { FileSet } = await source("app/files/file-set.ts");
const { Intake } = await source("app/files/intake.ts");
const { SubfontLibrary } = await source("app/fonts/library.ts");
const { GalleryListing } = await source("app/gallery/listing.ts");
const { Status } = await source("app/kit/status.ts");
const { until } = await source("app/kit/until.ts");
const { Remote, setWorkerFactory } = await source("app/rpc/remote.ts");
const { serve } = await source("app/rpc/serve.ts");
const { SERVICES } = await source("app/services.ts");

/** Like `Promise.withResolvers`, which Node 20 lacks. */
export function gate() {
  let open;
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

export const incoming = ([path, bytes]) => ({
  path,
  file: new File([bytes], path.split("/").at(-1)),
});

/** `services` replace the real services of the same names. `beforeCall` can delay a worker call. */
export function startApp({ services, beforeCall } = {}) {
  setWorkerFactory(() => {
    const answer = serve({ ...SERVICES, ...services }, (data) => worker.onmessage({ data }));
    const worker = {
      async postMessage(request) {
        await setImmediate();
        await beforeCall?.(request);
        await answer(request);
      },
      terminate() {},
    };
    return worker;
  });
  const status = new Status();
  const files = new FileSet();
  const viewerWorker = new Remote();
  /** What the intake has asked the page to do. */
  const asked = [];
  const intake = new Intake(files, status, {
    viewerWorker: () => viewerWorker,
    loadScreens: async () => {},
    isShownWhole: ({ path }) => path === app.shownPath,
    takeWebImage: ({ name }) => asked.push(`convert ${name}`),
    onFirstAccepted: (given) => asked.push(`reveal ${given.map(({ path }) => path)}`),
    onAllAccepted() {},
  });
  const app = {
    status,
    files,
    intake,
    asked,
    listing: new GalleryListing(files),
    subfonts: new SubfontLibrary(files),
    shownPath: undefined,
    paths: () => files.all.value.map(({ path }) => path),
    messages: () => status.messages.value.map(({ text }) => text),
    textOf: (path) => files.all.value.find((entry) => entry.path === path).file.text(),
    async settled() {
      await until(() => !intake.isBusy.value);
      await setImmediate();
    },
    open(source, options) {
      intake.open(source, { label: "Opening", ...options });
      return app.settled();
    },
    /** Each file is a path and its bytes, or an `IncomingFile`. */
    drop: (...given) =>
      app.open(async function* () {
        yield given.map((file) => (Array.isArray(file) ? incoming(file) : file));
      }),
    /** Opens the files, and returns a function that reports newer versions as a watcher does. */
    async watch(...first) {
      let change = gate();
      await app.open(async function* ({ task }) {
        yield first.map(incoming);
        task.end();
        for (;;) {
          const { changed, accepted } = await change.opened;
          change = gate();
          yield changed.map(incoming);
          accepted.open();
        }
      });
      return async (...changed) => {
        const accepted = gate();
        change.open({ changed, accepted });
        await accepted.opened;
        await app.settled();
      };
    },
  };
  return app;
}
