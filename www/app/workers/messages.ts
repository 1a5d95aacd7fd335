// What passes between the page and a worker.

import type { Problem } from "../../shared/problem.ts";

export interface Request {
  id: number;
  service: string;
  method: string;
  args: unknown[];
  /** Whether a last argument was left behind: a function, which `report` replies call. */
  hasListener: boolean;
}

export type Reply = { id: number } & (
  | { report: unknown }
  | { result: unknown }
  | { problem: Problem }
);
