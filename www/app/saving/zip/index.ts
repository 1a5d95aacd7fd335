import { inOrder } from "../../../shared/in-order.ts";
import type { Task } from "../../kit/status.ts";
import { POOL_SIZE, Pool } from "../../rpc/pool.ts";
import { Remote } from "../../rpc/remote.ts";
import type { Archive, ZipOrder } from "./manifest.ts";

/** Makes the PNGs on a pool of workers, and packs them in their order on another. */
export async function writeZip(order: ZipOrder, { share, stop }: Task): Promise<Archive> {
  const [packer, helpers, { entries, frames }] = [new Remote("zip"), new Pool("zip"), order];
  const end = () => {
    packer.end();
    helpers.end();
  };
  stop.signal.throwIfAborted();
  stop.signal.addEventListener("abort", end);
  const prepare = async ({ file }: { file: Blob }) =>
    entries.length > 1 ? helpers.service.prepare(file, frames).catch(() => undefined) : undefined;
  try {
    await packer.service.begin(order);
    let done = 0;
    for await (const [entry, prepared] of inOrder(entries, POOL_SIZE + 1, prepare)) {
      await packer.service.add(entry, prepared, (part) => {
        share.value = (done + part) / entries.length;
      });
      done++;
    }
    return await packer.service.finish();
  } finally {
    end();
  }
}
