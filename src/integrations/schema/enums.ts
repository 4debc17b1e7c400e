import type { EnumSpelling, EnumValue } from '../../internal';
import { anyOf, enumOf, type JsonSchema } from './dialect';
import { INTEGER, literal, matching } from './patterns';

/** Beyond this many combinations of flags, a pattern stands for the list. */
const MOST_COMBINATIONS = 64;

export function enumValueSchema(names: EnumSpelling, writes: boolean): JsonSchema {
  if (!writes && names.fallback !== undefined)
    return anyOf([enumValueSchema(names, true), { type: 'string' }, { type: 'number' }]);
  const listed = everyValue(names);
  if (listed !== undefined) return enumOf(listed);
  const strings = [...names.wire.values()].filter((wire) => typeof wire === 'string');
  const fractions = [...names.wire.values()].filter((wire) => typeof wire === 'number' && !Number.isInteger(wire));
  const named = names.flags && names.byName ? [matching(flagList(strings))] : strings.length ? [enumOf(strings)] : [];
  return anyOf([...named, { type: fractions.length > 0 ? 'number' : 'integer' }]);
}

export function enumKeySchema(names: EnumSpelling, writes: boolean): JsonSchema {
  if (!writes && names.fallback !== undefined) return {};
  const listed = everyValue(names);
  if (listed !== undefined) return enumOf(listed.map(String));
  const texts = [...names.wire.values()].map(String);
  return matching(...(names.flags && names.byName ? [flagList(texts)] : texts.map(literal)), INTEGER);
}

function flagList(names: readonly string[]): string {
  const name = `(?:${names.map(literal).join('|')})`;
  return `${name}(?:, ${name})*`;
}

/** The wire form of every valid value, if they are few enough to list. */
function everyValue(names: EnumSpelling): EnumValue[] | undefined {
  if (names.keepsUnknown) return undefined;
  const values = new Set(names.wire.keys());
  if (names.flags) {
    values.add(0);
    // The set grows as it is walked.
    for (const value of values) {
      for (const flag of names.wire.keys()) values.add(Number(BigInt(value) | BigInt(flag)));
      if (values.size > MOST_COMBINATIONS) return undefined;
    }
  }
  return [...new Set([...values].map((value) => names.format(value)))];
}
