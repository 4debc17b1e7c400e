import { Token } from '../formats/reader';
import type { Input } from '../session/input';
import type { Properties } from '../support/values';
import { readValue } from '../types/pass-through';
import { holdsAlready, ObjectRead, settingFault } from './object-read';
import type { ReadPlan, ReadSlot } from './read-plan';

/**
 * Reads an object without metadata into a new instance, in an ordinary call. A member that needs more than its codec,
 * an unknown one and a repeated one each go to `ObjectRead`, which has the rules for them.
 */
export function readFast(plan: ReadPlan, input: Input, instance: Properties): void {
  const { reader } = input;
  const { position } = reader;
  let general: ObjectRead | undefined;
  let seen = 0;
  let previous: { next: ReadSlot | undefined } = plan.start;
  reader.beginObject();
  for (;;) {
    let slot = previous.next;
    let name: string | undefined;
    if (slot === undefined || !reader.matchName(slot.name)) {
      if ((name = reader.nextName()) === undefined) break;
      if ((slot = plan.byName.get(name)) !== undefined) previous.next = slot;
    }
    if (slot !== undefined) {
      previous = slot;
      if ((slot.fastPathBit & ~seen) !== 0 && readMember(plan, slot, input, instance)) {
        seen |= slot.fastPathBit;
        continue;
      }
    }
    general ??= new ObjectRead(plan, input, undefined, instance, 'new', position);
    seen = general.readAfter(seen, name ?? slot!.name.text);
  }
  if ((plan.missedBits & ~seen) !== 0)
    (general ?? new ObjectRead(plan, input, undefined, instance, 'new', position)).completeAfter(seen);
}

function readMember(plan: ReadPlan, slot: ReadSlot, input: Input, instance: Properties): boolean {
  const { reader } = input;
  const token = reader.peek();
  const { position } = reader;
  let value: unknown = null;
  if (token !== Token.Null) value = readValue(slot.codec, slot.passThrough, token, input);
  else if (slot.plain) reader.skip();
  else return false;
  try {
    if (value !== undefined) instance[slot.key] = value;
  } catch (error) {
    if (!holdsAlready(instance, slot.key, value)) throw settingFault(plan.contract, slot.key, error).at(position);
  }
  return true;
}
