import type { Contract } from '../members/contract';
import type { Output } from '../session/output';
import { generate, type Bind } from '../support/generate';
import type { Properties } from '../support/values';
import { ListCodec } from '../types/lists/list';
import { PassThrough, type Codec, type Generated } from '../types/type';
import type { BoundMember } from './bound-member';

/** Writes an instance's members into the open object. */
export type FastWrite = (owner: Properties, out: Output) => void;

/** What the generated code leaves to the general writer. */
export interface GeneralWriter {
  writeMember(bound: BoundMember, owner: Properties, out: Output, meta: undefined): void;
  /** For null, undefined, a function or a symbol. */
  writeEmpty(bound: BoundMember, value: unknown, out: Output): void;
  /** For what a getter threw. */
  memberFault(bound: BoundMember, error: unknown): unknown;
}

/** Generates the writer of one list of members, for calls that allow the fast path. Each property is got once. */
export function generateWrite(members: readonly BoundMember[], general: GeneralWriter): FastWrite | undefined {
  return generate((bind) => {
    const rules = bind(general);
    const steps = members.map((member) => {
      const bound = bind(member);
      if (!member.fitsFastPath) return `${rules}.writeMember(${bound}, owner, out, undefined);`;
      return `try { value = owner[${JSON.stringify(member.key)}]; }
        catch (error) { throw ${rules}.memberFault(${bound}, error); }
        if (value === null || value === undefined || typeof value === 'function' || typeof value === 'symbol')
          ${rules}.writeEmpty(${bound}, value, out);
        else { writer.knownName(${bind(member.name)}); ${valueSource(member.codec, 'value', bind)} }`;
    });
    return `function write(owner, out) { const { writer } = out; let value; ${steps.join('')} }`;
  });
}

/** Generates the writer of a whole instance, which declines any other class, and any other list of properties. */
export function generateWholeWrite(
  contract: Contract,
  keys: readonly string[],
  members: FastWrite,
): Generated['write'] {
  const { type, decorated } = contract;
  // Looking at `constructor` shows V8 the object's shape, from which it knows the prototype without a call.
  return generate(
    (bind) => `function write(owner, out) {
      if (typeof owner !== 'object' || owner === null || out.declaredOnly || out.appliesInputRules || out.preserves) return false;
      if (owner.constructor !== ${bind(type)} || Object.getPrototypeOf(owner) !== ${bind(type.prototype)}) return false;
      if (${!decorated} && 'toJSON' in owner) return false;
      let index = 0;
      for (const key in owner)
        if (key !== ${bind(keys)}[index++] || !Object.prototype.hasOwnProperty.call(owner, key)) return false;
      if (index !== ${keys.length}) return false;
      out.enter(owner);
      out.writer.beginObject();
      ${bind(members)}(owner, out);
      out.writer.endObject();
      out.leave();
      return true;
    }`,
  );
}

/** A statement that writes a variable's value. It does what `writeValue` does. */
function valueSource(codec: Codec, value: string, bind: Bind): string {
  if (codec.nonNull)
    return `if (${value} === null || ${value} === undefined) writer.null(); else ${valueSource(codec.nonNull, value, bind)}`;
  const flags = codec.passThrough ?? 0;
  let source = '';
  if (flags & PassThrough.String) source += `if (typeof ${value} === 'string') writer.string(${value}); else `;
  if (flags & PassThrough.Boolean) source += `if (typeof ${value} === 'boolean') writer.boolean(${value}); else `;
  if (flags & PassThrough.Number)
    source += `if (typeof ${value} === 'number' && ${value} - ${value} === 0) writer.number(${value}); else `;
  if (codec.generated) source += `if (${bind(codec.generated)}.write?.(${value}, out)); else `;
  if (codec instanceof ListCodec && codec.kind === 'array') {
    const item = `${value}Item`;
    // An empty array closes no cycle, and many are empty.
    source += `if (Array.isArray(${value}) && !out.preserves) {
      const isFilled = ${value}.length > 0;
      if (isFilled) out.enter(${value});
      writer.beginArray();
      for (let index = 0; index < ${value}.length; index++) {
        const ${item} = ${value}[index];
        writer.element(index);
        ${valueSource(codec.element, item, bind)}
      }
      writer.endArray();
      if (isFilled) out.leave();
    } else `;
  }
  return `${source}${bind(codec)}.write(${value}, out);`;
}
