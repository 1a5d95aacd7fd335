// The worker's side of `Remote`.

import { toProblem } from "../../shared/problem.ts";
import type { Reply, Request } from "./messages.ts";

/** How to make each service, by its name. */
export type Services = Record<string, () => Promise<object>>;

/** Gives the function that answers a request. A service is made when it is first asked for. */
export function serve(
  services: Services,
  reply: (message: Reply) => void,
): (request: Request) => Promise<void> {
  // Calls that wait for their service to load go on in their order.
  const made: Record<string, Promise<object> | undefined> = {};
  return async ({ id, service: name, method, args, hasListener }) => {
    const listener = hasListener ? [(report: unknown) => reply({ id, report })] : [];
    try {
      made[name] ??= services[name]?.();
      const service = Object(await made[name]);
      reply({ id, result: await service[method](...args, ...listener) });
    } catch (error) {
      reply({ id, problem: toProblem(error) });
    }
  };
}
