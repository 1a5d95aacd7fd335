import type { Limits } from "./types.ts";

/** What the message of a `DecodeError` is made from. */
export interface Fault {
  cause: string;
  offset?: number;
  limit?: keyof Limits;
}

export function messageOf({ cause, offset, limit }: Fault): string {
  const advice = limit ? `; raise limits.${limit} to read it` : "";
  return `${cause}${advice}${offset === undefined ? "" : ` (at byte ${offset})`}`;
}
