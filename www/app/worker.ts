// The entry script of every worker. Each worker can run any of the services.

import { widenBlobStore } from "../shared/blob.ts";
import { serve } from "./rpc/serve.ts";
import { SERVICES } from "./services.ts";

const answer = serve(SERVICES, (reply) => {
  const result = "result" in reply && reply.result;
  postMessage(reply, { transfer: result instanceof ImageBitmap ? [result] : [] });
});
addEventListener("message", ({ data }) => answer(data));

// Raises Chromium's blob storage limit, for the page as well as the worker. This is early enough,
// since a worker always starts before any download, archive or decompressed file is stored.
widenBlobStore();
