/** Gives each item with its result, in order, while `work` is under way on `atOnce` of them. */
export async function* inOrder<Item, Result>(
  items: Iterable<Item>,
  atOnce: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<[Item, Result]> {
  const started: Promise<[Item, Result]>[] = [];
  for (const item of items) {
    const pair = work(item).then((result): [Item, Result] => [item, result]);
    // A failure is thrown in its turn, if that comes.
    pair.catch(() => {});
    started.push(pair);
    if (started.length >= atOnce) yield* started.splice(0, 1);
  }
  yield* started;
}
