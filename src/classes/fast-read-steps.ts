import type { Input } from '../session/input';
import { placedAt } from '../support/fault';
import type { Properties } from '../support/values';
import { holdsAlready, settingFault } from './instances';
import type { MemberReader, ReadPlan } from './read-plan';

// What the fast path of reading has in common, with generated code and without.

/** Reads the object just peeked at, which has no metadata, into a new instance: the one given, or one that it makes. */
export type FastRead = (input: Input, instance?: Properties) => Properties;

/** The transforms of a member on the fast path never ask for the object. */
const NO_OBJECT = (): undefined => undefined;

export function transformed(bound: MemberReader, value: unknown, input: Input, at: number): unknown {
  return placedAt(at, () => bound.transform(value, NO_OBJECT, input));
}

/** Throws for a member that could not be set, unless it holds that value already. */
export function notSet(
  plan: ReadPlan,
  instance: Properties,
  { key }: MemberReader,
  value: unknown,
  error: unknown,
  at: number,
): void {
  if (!holdsAlready(instance, key, value)) throw settingFault(plan.contract, key, error).at(at);
}
