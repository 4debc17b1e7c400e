import type { Output } from '../session/output';
import { generate, type Bind } from '../support/generate';
import type { Properties } from '../support/values';
import { ListCodec } from '../types/lists/list';
import { PassThrough, type Codec } from '../types/type';
import type { BoundMember } from './bound-member';

/** Writes an instance's members into the open object. */
export type FastWrite = (owner: Properties, out: Output) => void;

/** What the generated code leaves to the general writer. */
export interface GeneralWriter {
  writeMember(bound: BoundMember, owner: Properties, out: Output, meta: undefined): void;
  /** For null, and what JSON leaves out. */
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

/** A statement that writes a variable's value. It does what `writeValue` does. */
function valueSource(codec: Codec, value: string, bind: Bind): string {
  const flags = codec.passThrough ?? 0;
  let source = '';
  if (flags & PassThrough.String) source += `if (typeof ${value} === 'string') writer.string(${value}); else `;
  if (flags & PassThrough.Boolean) source += `if (typeof ${value} === 'boolean') writer.boolean(${value}); else `;
  if (flags & PassThrough.Number)
    source += `if (typeof ${value} === 'number' && ${value} - ${value} === 0) writer.number(${value}); else `;
  if (codec instanceof ListCodec && codec.kind === 'array') {
    const item = `${value}Item`;
    source += `if (Array.isArray(${value}) && !out.preserves) {
      out.enter(${value});
      writer.beginArray();
      for (let index = 0; index < ${value}.length; index++) {
        const ${item} = ${value}[index];
        writer.element(index);
        ${valueSource(codec.element, item, bind)}
      }
      writer.endArray();
      out.leave();
    } else `;
  }
  return `${source}${bind(codec)}.write(${value}, out);`;
}
