// Computes medians, and prints results as Markdown tables.

/** @param {number[]} values */
export function median(values) {
  return values.toSorted((one, other) => one - other)[values.length >> 1] ?? Number.NaN;
}

/**
 * Returns the median cost of each command. The commands take turns, so that a busy machine slows
 * them all equally.
 * @type {(commands: string[][], rounds: number, costOf: (command: string[]) => number) => number[]}
 */
export function mediansInTurn(commands, rounds, costOf) {
  const costs = Array.from({ length: rounds }, () => commands.map((command) => costOf(command)));
  return commands.map((_, index) => median(costs.map((round) => round[index] ?? 0)));
}

/** @param {number} bytes */
export const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;

/** @param {number} ratio */
export const times = (ratio) => `${ratio.toFixed(2)}×`;

/** @type {(goal: string, isMet: boolean) => string} */
export const verdict = (goal, isMet) => `${goal}: ${isMet ? "met" : "**missed**"}`;

/** @type {(title: string, ...columns: string[]) => void} */
export function startTable(title, ...columns) {
  console.log(`\n## ${title}\n`);
  printRow(...columns);
  printRow(...columns.map(() => "---"));
}

/** @param {(string | number)[]} cells */
export function printRow(...cells) {
  const texts = cells.map((cell) => (typeof cell === "number" ? Math.round(cell) : cell));
  console.log(`| ${texts.join(" | ")} |`);
}
