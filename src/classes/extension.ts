import { PlainReader } from '../formats/plain/plain-reader';
import type { Contract } from '../members/contract';
import { isVisible, type Member } from '../members/member';
import type { MemberSet } from '../members/member-set';
import type { Mistakes } from '../members/mistakes';
import { Input } from '../session/input';
import type { WriteMeta } from '../session/meta';
import type { Output } from '../session/output';
import { declarationError } from '../support/errors';
import { Fault } from '../support/fault';
import type { Properties } from '../support/values';
import { quote } from '../support/wording';
import { DictionaryType } from '../types/dictionary/dictionary';
import { EntryWriter } from '../types/dictionary/entry-writer';
import { DictionaryForm, isContainer, notADictionary, type Container } from '../types/dictionary/form';
import { coversKeys } from '../types/keys/key-codecs';
import { STRING_TYPE } from '../types/scalars/string';
import type { Codec, Resolver } from '../types/type';
import type { Piece } from './arrange';

/** The dictionary behind one `@JsonExtensionData`. Where nothing says what it is read into, that is a plain object. */
export class Extension {
  readonly form: DictionaryForm;
  /** Its keys are strings, so that it takes every name. */
  private readonly takesAll: boolean;

  constructor(
    readonly member: Member,
    resolver: Resolver,
    /** Those of its class that are offered a name before it. */
    private readonly earlier: readonly Extension[],
  ) {
    const node = member.types.read;
    if (!(node instanceof DictionaryType) || node.key === undefined)
      throw declarationError('@JsonExtensionData needs a Map or a record.');
    const values = resolver.codec(node.value);
    // An extra may be null on the way out, like any member.
    const write: Codec['write'] = (value, out) => (value === null ? out.writer.null() : values.write(value, out));
    this.takesAll = node.key === STRING_TYPE && resolver.converters(STRING_TYPE).length === 0;
    this.form = new DictionaryForm(
      node.withOptions({ keyPolicy: 'none', layout: 'object' }, { container: 'record', order: 'instance' }),
      resolver,
      { write, read: (input, meta) => values.read(input, meta) },
    );
  }

  /** The key that a name is read as, or nothing if the key type does not read it. */
  keyOf(name: string, input: Input): unknown {
    try {
      return this.takesAll ? name : this.form.keys.parse(name, input);
    } catch (error) {
      if (error instanceof Fault && !error.fatal) return undefined;
      throw error;
    }
  }

  /** Writes an object's extras, or adds them to `pieces`. `isTaken` tells the names that would be read as its members. */
  write(
    owner: Properties,
    out: Output,
    meta: WriteMeta | undefined,
    isTaken: (name: string) => boolean,
    pieces?: Piece[],
  ): void {
    const { key, writable, visibility = {} } = this.member;
    const extras = writable && isVisible(visibility, out.call) ? owner[key] : undefined;
    if (extras === undefined || extras === null) return;
    if (!isContainer(extras)) throw notADictionary(extras).ofContainer();
    const checkName = (name: string): void => {
      const other = this.earlier.find((extension) => extension.wouldTake(name, out));
      if (other === undefined && !isTaken(name)) return;
      const reason = other ? `would be read back into ${other.member.key}` : 'has the name of a member of the class';
      throw new Fault('key_collision', `The extra member ${quote(name)} ${reason}.`).below(name);
    };
    if (pieces === undefined) new EntryWriter(this.form, meta, checkName).writeAll(extras, out);
    else this.gather(extras, out, pieces, checkName);
  }

  /** Whether the key type would read a name that is being written. */
  private wouldTake(name: string, { settings, context, call }: Output): boolean {
    const input = new Input(new PlainReader(name, settings.limits), context.serializer, settings, call);
    return this.member.readable && this.keyOf(name, input) !== undefined;
  }

  /** Adds the extras to the pieces of the open object. `checkName` throws for a name that it has a use of its own for. */
  gather(extras: Container, out: Output, pieces: Piece[], checkName?: (name: string) => void): void {
    const { form } = this;
    new EntryWriter(form, undefined, checkName).gather(extras, out, (name, value) =>
      pieces.push({ path: [name], value, codec: form.values }),
    );
  }
}

/** The extension data of a class, in the order in which each is offered a name. */
export function extensionsOf({ name, resolver }: Contract, listed: MemberSet, mistakes: Mistakes): Extension[] {
  const extensions: Extension[] = [];
  for (const member of listed.extensions.filter(({ readable, writable }) => readable || writable)) {
    const added = mistakes.attempt(`${name}.${member.key}`, () => new Extension(member, resolver, [...extensions]));
    if (added === undefined) continue;
    const earlier = extensions.find(({ form }) => coversKeys(form.keyType, added.form.keyType, resolver))?.member.key;
    if (earlier !== undefined) {
      mistakes.add(
        `${name} has @JsonExtensionData on more than one member, and ${name}.${earlier} takes every name before ${name}.${member.key} is asked. Put the one with the narrower keys first.`,
      );
    }
    extensions.push(added);
  }
  return extensions;
}
