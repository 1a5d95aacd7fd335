import type { Limits } from "./types.ts";

/** What the message of a `DecodeError` is made from. */
export interface MessageParts {
  reason: string;
  offset?: number;
  limit?: keyof Limits;
}

/** Formats an error message from its reason, advice on any exceeded limit, and the offset. */
export function messageOf({ reason, offset, limit }: MessageParts): string {
  const advice = limit ? `; raise limits.${limit} to read it` : "";
  return `${reason}${advice}${offset === undefined ? "" : ` (at byte ${offset})`}`;
}
