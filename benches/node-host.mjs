// The child process that runs the benchmark steps in Node. The parent process has a far larger
// heap, and the time to garbage-collect it would count against whichever decoder yields to the
// event loop.

import { steps } from "./contenders.mjs";

process.on("message", async (/** @type {[keyof typeof steps | "cpuMs", string?]} */ message) => {
  const [step, argument] = message;
  const { user, system } = process.cpuUsage();
  const result =
    step === "cpuMs" ? (user + system) / 1000 : await Reflect.apply(steps[step], steps, [argument]);
  process.send?.({ result });
});
process.send?.({});
