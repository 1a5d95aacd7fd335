import type { Field } from "../../../lib/index.ts";

/** A field that differs between two headers. `own` or `other` is unset if a header lacks it. */
export interface Change {
  name: string;
  own?: Field;
  other?: Field;
}

/**
 * Returns the fields that differ. Fields are matched by name, in any order. If a name repeats,
 * fields with equal values are matched first.
 */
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

/**
 * Returns a function that, given a field, returns the next of `fields` that has the same key. Each
 * of `fields` is returned only once.
 */
function takerOf(fields: Field[], keyOf: KeyOf): (like: Field) => Field | undefined {
  const left = new Map<string, Field[]>();
  for (const field of fields.toReversed()) {
    const alike = left.get(keyOf(field)) ?? [];
    left.set(keyOf(field), alike);
    alike.push(field);
  }
  return (like) => left.get(keyOf(like))?.pop();
}
