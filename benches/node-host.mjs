// The child process that runs the steps in Node. The runner's own process has a far larger heap,
// and collecting it would be charged to whichever contender yields.

import { steps } from "./contenders.mjs";

process.on("message", async (/** @type {[keyof typeof steps | "cpuMs", string?]} */ message) => {
  const [step, argument] = message;
  const { user, system } = process.cpuUsage();
  const result =
    step === "cpuMs" ? (user + system) / 1000 : await Reflect.apply(steps[step], steps, [argument]);
  process.send?.({ result });
});
process.send?.({});
