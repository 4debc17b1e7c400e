import { Token } from '../formats/reader';
import type { Input } from '../session/input';
import type { Properties } from '../support/values';
import { readValue } from '../types/pass-through';
import { holdsAlready, settingFault } from './instances';
import { ObjectRead } from './object-read';
import type { MemberReader, ReadPlan } from './read-plan';

/**
 * Reads an object without metadata into a new instance, in a call that allows the fast path. A member that needs more than its codec,
 * an unknown one and a repeated one each go to `ObjectRead`, which has the rules for them.
 */
export function readFast(plan: ReadPlan, input: Input, instance: Properties): void {
  const { reader } = input;
  const { position } = reader;
  let general: ObjectRead | undefined;
  let seen = 0;
  let previous: { next: MemberReader | undefined } = plan.start;
  reader.beginObject();
  for (;;) {
    let bound = previous.next;
    let name: string | undefined;
    if (bound === undefined || !reader.matchName(bound.name)) {
      if ((name = reader.nextName()) === undefined) break;
      if ((bound = plan.byName.get(name)) !== undefined) previous.next = bound;
    }
    if (bound !== undefined) {
      previous = bound;
      if ((bound.fastPathBit & ~seen) !== 0 && readMember(plan, bound, input, instance)) {
        seen |= bound.fastPathBit;
        continue;
      }
    }
    general ??= new ObjectRead(plan, input, undefined, instance, 'new', position);
    seen = general.readAfter(seen, name ?? bound?.name.text ?? '');
  }
  if (general !== undefined || (plan.missedBits & ~seen) !== 0)
    (general ?? new ObjectRead(plan, input, undefined, instance, 'new', position)).completeAfter(seen);
}

function readMember(plan: ReadPlan, bound: MemberReader, input: Input, instance: Properties): boolean {
  const { reader } = input;
  const token = reader.peek();
  const { position } = reader;
  let value: unknown = null;
  if (token !== Token.Null) value = readValue(bound.codec, bound.passThrough, token, input);
  else if (bound.isSimple) reader.skip();
  else return false;
  try {
    if (value !== undefined) instance[bound.key] = value;
  } catch (error) {
    if (!holdsAlready(instance, bound.key, value)) throw settingFault(plan.contract, bound.key, error).at(position);
  }
  return true;
}
