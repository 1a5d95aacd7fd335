// The worker's side of `Remote`.

import { toProblem } from "../../shared/problem.ts";
import type { RpcReply, RpcRequest } from "./messages.ts";

/** The factory of each service, by name. */
export type Services = Record<string, () => Promise<object>>;

/** Returns the handler for requests. Each service is created on its first request. */
export function serve(
  services: Services,
  reply: (message: RpcReply) => void,
): (request: RpcRequest) => Promise<void> {
  // Cache the promise of each service, so that calls made while it loads run in their original
  // order.
  const instances: Record<string, Promise<object> | undefined> = {};
  return async ({ id, service: name, method, args, hasListener }) => {
    const listener = hasListener ? [(report: unknown) => reply({ id, report })] : [];
    try {
      instances[name] ??= services[name]?.();
      const service = Object(await instances[name]);
      reply({ id, result: await service[method](...args, ...listener) });
    } catch (error) {
      reply({ id, problem: toProblem(error) });
    }
  };
}
