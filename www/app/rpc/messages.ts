// The messages that the page and a worker exchange.

import type { Problem } from "../../shared/problem.ts";

export interface RpcRequest {
  id: number;
  service: string;
  method: string;
  args: unknown[];
  /**
   * Whether the last argument was a callback. A function cannot be sent to a worker, so the worker
   * sends a `report` reply for each call of the callback.
   */
  hasListener: boolean;
}

export type RpcReply = { id: number } & (
  | { report: unknown }
  | { result: unknown }
  | { problem: Problem }
);
