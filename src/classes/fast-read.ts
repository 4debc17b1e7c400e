import { Token } from '../formats/reader';
import type { Input } from '../session/input';
import { callbackFault } from '../support/fault';
import { generate, type Bind } from '../support/generate';
import type { Properties } from '../support/values';
import { MOST_ELEMENTS, tooManyElements } from '../types/capacity';
import { ListCodec } from '../types/lists/list';
import { PassThrough, type Codec } from '../types/type';
import { holdsAlready, settingFault } from './instances';
import { ObjectRead } from './object-read';
import type { MemberReader, ReadPlan } from './read-plan';

/** Reads the object just peeked at, which has no metadata, into a new instance: the one given, or one that it makes. */
export type FastRead = (input: Input, instance?: Properties) => Properties;

/**
 * Generates the reader of one class, for calls that allow the fast path. Each member gets code of its own, which V8 can
 * fit to that member. One that needs more than its codec, an unknown one and a repeated one each go to `ObjectRead`,
 * which has the rules for them. So the fast path never gives up, and nothing runs twice.
 */
export function generateRead(plan: ReadPlan): FastRead | undefined {
  const { contract } = plan;
  if (!contract.settings.compile) return undefined;
  const members = [...plan.members.values()].filter(({ fastPathBit }) => fastPathBit !== 0);
  const notMade = (error: unknown): unknown => callbackFault(`The constructor of ${contract.name}`, error);
  const notSet = (instance: Properties, { key }: MemberReader, value: unknown, error: unknown, at: number): void => {
    if (!holdsAlready(instance, key, value)) throw settingFault(contract, key, error).at(at);
  };
  return generate((bind) => {
    const newGeneral = `new ${bind(ObjectRead)}(${bind(plan)}, input, undefined, instance, 'new', position)`;
    const cases = members.map(
      (bound) => `case ${Math.clz32(bound.bit)}:
        if (token === ${Token.Null}) { ${bound.isSimple ? 'reader.skip(); value = null;' : 'break;'} }
        else ${valueSource(bound.codec, 'value', bind)}
        try { if (value !== undefined) instance[${JSON.stringify(bound.key)}] = value; }
        catch (error) { ${bind(notSet)}(instance, bound, value, error, at); }
        seen |= ${bound.bit};
        continue;`,
    );
    return `function read(input, instance) {
      const { reader } = input, { position } = reader;
      try { instance ??= new ${bind(contract.type)}(); } catch (error) { throw ${bind(notMade)}(error); }
      let general = ${plan.needsSource ? newGeneral : 'undefined'}, seen = 0, previous = ${bind(plan.start)};
      reader.beginObject();
      for (;;) {
        let bound = previous.next, name, value;
        if (bound === undefined || !reader.matchName(bound.name)) {
          if ((name = reader.nextName()) === undefined) break;
          if ((bound = ${bind(plan.byName)}.get(name)) !== undefined) previous.next = bound;
        }
        if (bound !== undefined && ((previous = bound).fastPathBit & ~seen) !== 0) {
          let token = reader.peek();
          const at = reader.position;
          switch (Math.clz32(bound.bit)) { ${cases.join('')} }
        }
        seen = (general ??= ${newGeneral}).readAfter(seen, name ?? bound.name.text, bound);
      }
      if (general !== undefined || (${plan.missedBits} & ~seen) !== 0) (general ?? ${newGeneral}).completeAfter(seen);
      return instance;
    }`;
  });
}

/** A statement that reads the value whose `token` was just peeked at into a variable. It does what `readValue` does. */
function valueSource(codec: Codec, target: string, bind: Bind): string {
  const flags = codec.passThrough ?? 0;
  let source = '';
  if (flags & PassThrough.String) source += `if (token === ${Token.String}) ${target} = reader.readString(); else `;
  if (flags & PassThrough.Boolean) source += `if (token === ${Token.Boolean}) ${target} = reader.readBoolean(); else `;
  if (flags & PassThrough.Number)
    source += `if (token === ${Token.Number} && (${target} = reader.readShortNumber()) === ${target}); else `;
  if (codec instanceof ListCodec && codec.kind === 'array') {
    const item = `${target}Item`;
    source += `if (token === ${Token.Array}) {
      ${target} = [];
      for (reader.beginArray(); reader.nextElement(); ) {
        let ${item};
        token = reader.peek();
        ${valueSource(codec.element, item, bind)}
        if (${target}.push(${item}) > ${MOST_ELEMENTS}) throw ${bind(tooManyElements)}();
      }
    } else `;
  }
  return `${source}${target} = ${bind(codec)}.read(input);`;
}
