// The script of every worker.

import { widenBlobStore } from "../shared/blob.ts";
import { serve } from "./rpc/serve.ts";
import { SERVICES } from "./services.ts";

const answer = serve(SERVICES, (reply) => {
  const result = "result" in reply && reply.result;
  postMessage(reply, { transfer: result instanceof ImageBitmap ? [result] : [] });
});
addEventListener("message", ({ data }) => answer(data));

// This serves the page too: a worker has started before any download, archive or wrapper is stored.
widenBlobStore();
