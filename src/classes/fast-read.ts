import { Token } from '../formats/reader';
import { constructInstance } from '../members/construction';
import type { Input } from '../session/input';
import type { Properties } from '../support/values';
import { readOrNull } from '../types/nullable';
import { readValue } from '../types/pass-through';
import { notSet, transformed, type FastRead } from './fast-read-steps';
import { generateRead } from './generated-read';
import { ObjectRead } from './object-read';
import type { ReadPlan } from './read-plan';

/**
 * The reader of one class, for calls that allow the fast path. A member that needs more than its codec and its transforms, an unknown one
 * and a repeated one each go to `ObjectRead`, which has the rules for them. So it never gives up, and nothing runs twice.
 */
export function fastReadOf(plan: ReadPlan): FastRead {
  const generated = plan.contract.settings.compile ? generateRead(plan) : undefined;
  return generated ?? ((input, instance) => read(plan, input, instance ?? constructInstance(plan.contract)));
}

function read(plan: ReadPlan, input: Input, instance: Properties): Properties {
  const { reader } = input;
  const { position } = reader;
  let general = plan.needsSource ? new ObjectRead(plan, input, undefined, instance, 'new', position) : undefined;
  let seen = 0;
  reader.beginObject();
  for (let previous = plan.start; ;) {
    let bound = previous.next;
    const name = bound !== undefined && reader.matchName(bound.name) ? bound.name.text : reader.nextName();
    if (name === undefined) break;
    if (name !== bound?.name.text && (bound = plan.byName.get(name)) !== undefined) previous.next = bound;
    if (bound !== undefined && ((previous = bound).fastPathBit & ~seen) !== 0) {
      const token = reader.peek();
      const at = reader.position;
      if (token !== Token.Null || bound.isSimple) {
        let value =
          token === Token.Null
            ? readOrNull(bound.codec, input)
            : readValue(bound.codec, bound.passThrough, token, input);
        if (bound.isTransformed) value = transformed(bound, value, input, at);
        try {
          if (value !== undefined) instance[bound.key] = value;
        } catch (error) {
          notSet(plan, instance, bound, value, error, at);
        }
        seen |= bound.bit;
        continue;
      }
    }
    seen = (general ??= new ObjectRead(plan, input, undefined, instance, 'new', position)).readAfter(seen, name, bound);
  }
  if (general !== undefined || (plan.checkIfAbsentBits & ~seen) !== 0)
    (general ?? new ObjectRead(plan, input, undefined, instance, 'new', position)).completeAfter(seen);
  return instance;
}
