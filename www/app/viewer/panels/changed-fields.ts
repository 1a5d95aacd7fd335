import type { Field } from "../../../lib/index.ts";

/** One of the two is missing if only the other header has the field. */
export interface Change {
  name: string;
  own?: Field;
  other?: Field;
}

/** Fields go together by name, in any order. Of a name that repeats, equal values are paired first. */
export function changedFields(fields: Field[], others: Field[]): Change[] {
  const identity = ({ name, value }: Field) => JSON.stringify([name, value]);
  const unmatched = without(fields, others, identity);
  const unmatchedOthers = without(others, fields, identity);
  const takeSameName = takerOf(unmatchedOthers, ({ name }) => name);
  const changed = unmatched.map((own) => ({ name: own.name, own, other: takeSameName(own) }));
  const paired = new Set(changed.map(({ other }) => other));
  const lacking = unmatchedOthers.filter((other) => !paired.has(other));
  return [...changed, ...lacking.map((other) => ({ name: other.name, other }))];
}

type KeyOf = (field: Field) => string;

function without(fields: Field[], others: Field[], keyOf: KeyOf): Field[] {
  const take = takerOf(others, keyOf);
  return fields.filter((field) => !take(field));
}

/** Hands out each of the fields once, in order, for another with its key. */
function takerOf(fields: Field[], keyOf: KeyOf): (like: Field) => Field | undefined {
  const left = new Map<string, Field[]>();
  for (const field of fields.toReversed()) {
    const alike = left.get(keyOf(field)) ?? [];
    left.set(keyOf(field), alike);
    alike.push(field);
  }
  return (like) => left.get(keyOf(like))?.pop();
}
