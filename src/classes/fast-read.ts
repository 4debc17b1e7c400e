import { Token } from '../formats/reader';
import { constructInstance } from '../members/construction';
import type { Input } from '../session/input';
import { callbackFault, placedAt } from '../support/fault';
import { generate, type Bind } from '../support/generate';
import type { Properties } from '../support/values';
import { MOST_ELEMENTS, tooManyElements } from '../types/capacity';
import { ListCodec } from '../types/lists/list';
import { readOrNull } from '../types/nullable';
import { readValue } from '../types/pass-through';
import { PassThrough, type Codec } from '../types/type';
import { holdsAlready, settingFault } from './instances';
import { ObjectRead } from './object-read';
import type { MemberReader, ReadPlan } from './read-plan';

/** Reads the object just peeked at, which has no metadata, into a new instance: the one given, or one that it makes. */
export type FastRead = (input: Input, instance?: Properties) => Properties;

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
  if (general !== undefined || (plan.missedBits & ~seen) !== 0)
    (general ?? new ObjectRead(plan, input, undefined, instance, 'new', position)).completeAfter(seen);
  return instance;
}

/** The transforms of a member on the fast path never ask for the object. */
const NO_OBJECT = (): undefined => undefined;

function transformed(bound: MemberReader, value: unknown, input: Input, at: number): unknown {
  return placedAt(at, () => bound.transform(value, NO_OBJECT, input));
}

function notSet(
  plan: ReadPlan,
  instance: Properties,
  { key }: MemberReader,
  value: unknown,
  error: unknown,
  at: number,
): void {
  if (!holdsAlready(instance, key, value)) throw settingFault(plan.contract, key, error).at(at);
}

/**
 * `read` with code of its own for each member, which V8 can fit to that member. The switch is on the bit of the member
 * whose name has been read, or 0. Each case runs on into the next while the members come as they are declared.
 */
function generateRead(plan: ReadPlan): FastRead | undefined {
  const { contract } = plan;
  const members = [...plan.members.values()].filter(({ fastPathBit }) => fastPathBit !== 0);
  const notMade = (error: unknown): unknown => callbackFault(`The constructor of ${contract.name}`, error);
  return generate((bind) => {
    const newGeneral = `new ${bind(ObjectRead)}(${bind(plan)}, input, undefined, instance, 'new', position)`;
    const cases = members.map((member) => {
      const bound = bind(member);
      const onNull = member.isSimple
        ? 'reader.skip(); value = null;'
        : 'name = (bound = previous).name.text; break fast;';
      return `if (previous.next !== ${bound} || (seen & ${member.bit}) !== 0) break;
        if ((token = reader.peekMember(${bind(member.name)})) === undefined) { wasTried = true; break; }
      case ${member.bit}:
        previous = ${bound};
        at = reader.position;
        if (token === ${Token.Null}) { ${onNull} }
        else ${valueSource(member.codec, 'value', bind)}
        ${member.isTransformed ? `value = ${bind(transformed)}(${bound}, value, input, at);` : ''}
        try { if (value !== undefined) instance[${JSON.stringify(member.key)}] = value; }
        catch (error) { ${bind(notSet)}(${bind(plan)}, instance, ${bound}, value, error, at); }
        seen |= ${member.bit};`;
    });
    return `function read(input, instance) {
      const { reader } = input, { position } = reader;
      try { instance ??= new ${bind(contract.type)}(); } catch (error) { throw ${bind(notMade)}(error); }
      let general = ${plan.needsSource ? newGeneral : 'undefined'}, seen = 0, previous = ${bind(plan.start)};
      reader.beginObject();
      for (let bit = 0, token; ; ) {
        let bound, name, value, at, wasTried = false;
        fast: {
          switch (bit) { case 0: ${cases.join('')} }
          if (!wasTried && (bound = previous.next) !== undefined && reader.matchName(bound.name)) name = bound.name.text;
          else if ((name = reader.nextName()) === undefined) break;
          else if ((bound = ${bind(plan.byName)}.get(name)) !== undefined) previous.next = bound;
          if (bound !== undefined && (bit = (previous = bound).fastPathBit & ~seen) !== 0) { token = reader.peek(); continue; }
        }
        bit = 0;
        seen = (general ??= ${newGeneral}).readAfter(seen, name, bound);
      }
      if (general !== undefined || (${plan.missedBits} & ~seen) !== 0) (general ?? ${newGeneral}).completeAfter(seen);
      return instance;
    }`;
  });
}

/** A statement that reads the value whose `token` was just peeked at into a variable. It does what `readValue` does. */
function valueSource(codec: Codec, target: string, bind: Bind): string {
  if (codec.nonNull)
    return `if (token === ${Token.Null}) { reader.skip(); ${target} = null; } else ${valueSource(codec.nonNull, target, bind)}`;
  const flags = codec.passThrough ?? 0;
  let source = '';
  if (flags & PassThrough.String) source += `if (token === ${Token.String}) ${target} = reader.readString(); else `;
  if (flags & PassThrough.Boolean) source += `if (token === ${Token.Boolean}) ${target} = reader.readBoolean(); else `;
  if (flags & PassThrough.Number)
    source += `if (token === ${Token.Number} && (${target} = reader.readShortNumber()) === ${target}); else `;
  if (codec.checkNumber)
    source += `if (token === ${Token.Number} && (${target} = reader.readShortNumber()) === ${target})
      ${target} = ${bind(codec.checkNumber)}(${target}); else `;
  if (codec.generated) {
    const read = `${bind(codec.generated)}.read`;
    source += `if (token === ${Token.Object} && ${read} !== undefined && reader.instanceInMemory() === undefined)
      ${target} = ${read}(input); else `;
  }
  if (codec instanceof ListCodec && codec.kind === 'array') {
    const item = `${target}Item`;
    // An empty array grows to room for 17 elements at once, so the first two wait for a third.
    source += `if (token === ${Token.Array}) {
      let count = 0, first, second;
      for (reader.beginArray(); reader.nextElement(); count++) {
        let ${item};
        token = reader.peek();
        ${valueSource(codec.element, item, bind)}
        if (count === 0) first = ${item};
        else if (count === 1) second = ${item};
        else if (count === 2) ${target} = [first, second, ${item}];
        else if (${target}.push(${item}) > ${MOST_ELEMENTS}) throw ${bind(tooManyElements)}();
      }
      if (count < 3) ${target} = count === 0 ? [] : count === 1 ? [first] : [first, second];
    } else `;
  }
  return `${source}${target} = ${bind(codec)}.read(input);`;
}
