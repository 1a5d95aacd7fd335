// What passes between the page and a worker.

import type { Problem } from "../../shared/problem.ts";

export interface RpcRequest {
  id: number;
  service: string;
  method: string;
  args: unknown[];
  /** Whether the last argument was a callback. It cannot be sent, so `report` replies call it. */
  hasListener: boolean;
}

export type RpcReply = { id: number } & (
  | { report: unknown }
  | { result: unknown }
  | { problem: Problem }
);
