// The worker's side of `Remote`.

import { toProblem } from "../../shared/problem.ts";
import type { RpcReply, RpcRequest } from "./messages.ts";

/** How to make each service, by its name. */
export type Services = Record<string, () => Promise<object>>;

/** Gives the function that answers a request. A service is made when it is first asked for. */
export function serve(
  services: Services,
  reply: (message: RpcReply) => void,
): (request: RpcRequest) => Promise<void> {
  // Calls that wait for their service to load go on in their order.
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
