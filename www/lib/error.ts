import { type MessageParts, messageOf } from "./message.ts";
import type { Limits } from "./types.ts";

/**
 * The error for a file whose content cannot be read. The message names the cause and the byte
 * offset. Codes are stable, but messages may change.
 *
 * A failed HTTP request throws an ordinary `Error` instead. A failed read throws the platform's own
 * error.
 */
export class DecodeError extends Error {
  /** Identifies the error where `instanceof` fails, as it does across two copies of the package. */
  override readonly name = "DecodeError";

  /**
   * The kind of failure.
   *
   * - `unknown-format`: the file is in none of the formats that pixelrelic reads.
   * - `truncated`: the file ends too early.
   * - `corrupt`: the file breaks a rule of its format.
   * - `unsupported`: the file may be valid, but uses a feature that pixelrelic does not read.
   * - `limit`: the file exceeds one of `options.limits`, or the available memory. An internal error
   *   in the WebAssembly has this code too, with a `WebAssembly.RuntimeError` as its `cause`.
   */
  readonly code: "unknown-format" | "truncated" | "corrupt" | "unsupported" | "limit";

  /** The byte offset in the file where the problem was found, if there is one. */
  readonly offset?: number;

  /** The cause, without the offset or advice that `message` adds. The package always sets it. */
  readonly reason?: string;

  /** The name of the limit that the file exceeds, if raising a limit would help. */
  readonly limit?: keyof Limits;

  /** Creates an error like those that the package throws, for example for your own tests. */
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

/**
 * Converts two kinds of thrown value into a `DecodeError`: a wasm trap, and a plain error object
 * from the bindings, which has its error code in `fault`. Returns any other value unchanged.
 */
export function translate(thrown: unknown): unknown {
  if (thrown instanceof WebAssembly.RuntimeError) {
    // The code is `limit` because existing programs expect that code for a trap.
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
