import { describeClass, lineage, ownRecords, trailsOf, type Class, type ClassRecord } from '../../internal';

/** How much of a class keywise's decorators have taken from the walker. */
export interface KeywiseClass {
  readonly type: Class;
  /** It has `@JsonObject`, `@JsonSubTypes`, a converter or a hook, or a member that shapes its whole object. */
  readonly isWhole: boolean;
  /** It has a converter, so its wire form need not be an object. */
  readonly isConverted: boolean;
  /** The properties that keywise decorates. */
  readonly keys: ReadonlySet<string>;
  /** Those of them that never leave an instance. */
  readonly ignored: ReadonlySet<string>;
  /** Those of them that are never written. */
  readonly unwritten: ReadonlySet<string>;
}

/** Nothing for a class without keywise's decorators. */
export function keywiseClassOf(type: Class): KeywiseClass | undefined {
  const records = recordsOf(type);
  if (records.length === 0) return undefined;
  const members = [...describeClass(type).members].flatMap(([key, { ours }]) => (ours ? [{ key, ...ours }] : []));
  const keysOf = (chosen: typeof members): Set<string> => new Set(chosen.map(({ key }) => key));
  const ignored = members.filter((member) => member.ignored?.includes('json'));
  return {
    type,
    isWhole:
      records.some(({ options, subTypes, converter, hooks }) => options ?? subTypes ?? converter ?? hooks[0]) ||
      members.some(
        ({ property, extension, keys }) => Boolean(property?.path ?? property?.inline) || (extension && keys),
      ),
    isConverted: lineage(type).some((level) => ownRecords(level).some(({ converter }) => converter)),
    keys: keysOf(members),
    ignored: keysOf(ignored),
    unwritten: keysOf([...ignored, ...members.filter(({ property }) => property?.access === 'writeOnly')]),
  };
}

/** With those of its ancestors, and of the classes that a mapped type was copied from. */
function recordsOf(type: Class): ClassRecord[] {
  return lineage(type).flatMap((level) => [
    ...ownRecords(level),
    ...[...new Set([...trailsOf(level).values()].flat())].flatMap(recordsOf),
  ]);
}
