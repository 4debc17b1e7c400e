import { Token } from '../formats/reader';
import { callbackFault } from '../support/fault';
import { generate, type Bind } from '../support/generate';
import { MOST_ELEMENTS, tooManyElements } from '../types/capacity';
import { ListCodec } from '../types/lists/list';
import { PassThrough, type Codec } from '../types/type';
import { notSet, transformed, type FastRead } from './fast-read-steps';
import { ObjectRead } from './object-read';
import type { ReadPlan } from './read-plan';

/**
 * The loop of `fast-read.ts` with code of its own for each member, which V8 can fit to that member. The switch is on the bit of the member
 * whose name has been read, or 0. Each case runs on into the next while the members come as they are declared.
 */
export function generateRead(plan: ReadPlan): FastRead | undefined {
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
      if (general !== undefined || (${plan.checkIfAbsentBits} & ~seen) !== 0) (general ?? ${newGeneral}).completeAfter(seen);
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
