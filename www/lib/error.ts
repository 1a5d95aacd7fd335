import { type MessageParts, messageOf } from "./message.ts";
import type { Limits } from "./types.ts";

/** Why a file could not be read. The message names the cause and the byte offset. */
export class DecodeError extends Error {
  /** Tells it from other errors where `instanceof` cannot, as across two copies of the package. */
  override readonly name = "DecodeError";

  /**
   * - `unknown-format`: the file is in none of the formats that pixelrelic reads.
   * - `truncated`: it ends too early.
   * - `corrupt`: it breaks a rule of its format.
   * - `unsupported`: it may be sound, but uses something that pixelrelic does not read.
   * - `limit`: it exceeds one of `options.limits`, or the memory at hand. An internal fault of the
   *   WebAssembly has this code too, with a `WebAssembly.RuntimeError` as its `cause`.
   */
  readonly code: "unknown-format" | "truncated" | "corrupt" | "unsupported" | "limit";

  /** Where in the file the trouble was found. */
  readonly offset?: number;

  /** The cause alone, without the offset or any advice. Every error has one. */
  readonly reason?: string;

  /** The limit that the file exceeds, if raising one would help. */
  readonly limit?: keyof Limits;

  /** The package makes these itself; a test of your own may want one too. */
  constructor(code: DecodeError["code"], message: string, offset?: number) {
    super(message);
    this.code = code;
    this.offset = offset;
    this.reason = message;
  }
}

/** @internal */
export function outOfMemory(what: string): DecodeError {
  return new DecodeError("limit", `there is not enough memory for ${what}`);
}

/** @internal */
export function transferred(): RangeError {
  return new RangeError("the data's buffer was transferred before the call was over");
}

/** Turns the wasm's faults and traps into `DecodeError`s, and leaves anything else as it is. */
export function translate(thrown: unknown): unknown {
  if (thrown instanceof WebAssembly.RuntimeError) {
    // The code is `limit` because programs have been written to expect that of a trap.
    const message = `pixelrelic stopped on an internal fault (${thrown.message}); please report it`;
    return Object.assign(new DecodeError("limit", message), { cause: thrown });
  }
  const { fault, reason, offset, limit } = Object(thrown) as MessageParts & {
    fault?: DecodeError["code"];
  };
  if (!fault || thrown instanceof Error) return thrown;
  const error = new DecodeError(fault, messageOf({ reason, offset, limit }), offset);
  return Object.assign(error, { reason, limit });
}
