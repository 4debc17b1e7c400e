import { Token, type ReadMark } from '../formats/reader';
import { Layout, type Placement } from '../members/layout';
import type { Member } from '../members/member';
import type { Input } from '../session/input';
import type { ReadMeta } from '../session/meta';
import { noteUnknownMember } from '../session/passed-over';
import { Fault } from '../support/fault';
import { cached } from '../support/values';
import { quote } from '../support/wording';
import { IGNORE_ADVICE, ObjectRead, remainingNames, type Outer } from './object-read';
import type { MemberReader } from './read-plan';
import { noteName, type InputNames } from './source-order';

/** An instance that is being read. */
export interface OpenRead {
  readonly read: LayoutRead;
  /** Call after the last member. */
  readonly close: () => object;
}

/**
 * Reads an object whose members may have a `path` or be `inline`. The outermost class's layout says where each name
 * leads. An inlined class has a read of its own, which is handed its members as they come.
 */
export class LayoutRead extends ObjectRead {
  /** The inlined instances that have begun, by their members. */
  private inlined: Map<MemberReader, OpenRead> | undefined;

  /** `open` begins the instance of an inlined member. */
  constructor(
    private readonly open: (member: Member, meta: ReadMeta | undefined, outer: Outer, input: Input) => OpenRead,
    ...given: ConstructorParameters<typeof ObjectRead>
  ) {
    super(...given);
  }

  override completeAfter(seenBits: number): void {
    for (const bound of this.plan.layout ? this.plan.members.values() : []) {
      const { key, prefix, required } = bound.member;
      if (prefix === undefined) continue;
      try {
        // One that is required is made although none of its names has come.
        if (required && this.meta?.target === undefined) this.openInlined(key);
        const { read, close } = this.inlined?.get(bound) ?? {};
        read?.completeAfter(read.seenBits);
        this.assign(bound, close?.());
      } catch (error) {
        this.input.report(error instanceof Fault ? error.at(this.position) : error);
      }
    }
    super.completeAfter(seenBits);
  }

  protected override readByLayout(name: string, wireName: string): boolean {
    const found = this.plan.layout?.names.get(name);
    if (found === undefined) return false;
    const members = found instanceof Layout ? [] : [...found.within, found.member];
    if (this.isExtra(name, found.spellings, members)) this.readUnknown(name, wireName);
    else this.readAt(found, name, this.source?.names, []);
    return true;
  }

  protected override listNames(): string[] {
    const { start, input } = this;
    if (start === undefined) return super.listNames();
    input.reader.reset(start);
    input.reader.beginObject();
    return remainingNames(input.reader);
  }

  /** Reads a member, or an object that paths lead through. `marks` are those of the objects around it. */
  private readAt(
    found: Placement | Layout,
    name: string,
    names: InputNames | undefined,
    marks: readonly ReadMark[],
  ): void {
    const { input } = this;
    const { reader } = input;
    const [own = name] = found.spellings;
    noteName(names, own);
    if (!(found instanceof Layout)) {
      const { key } = found.member;
      const owner = found.within.reduce<LayoutRead | undefined>((read, member) => read?.openInlined(member.key), this);
      if (owner) owner.readMember(key, owner.plan.readerOf(key), name, marks);
      else reader.skip();
      return;
    }
    if (!this.admits(found, 0, name)) return;
    const token = reader.peek();
    if (token === Token.Null) {
      names?.set(own, names.get(own) ?? null);
      reader.skip();
      return;
    }
    if (token !== Token.Object) throw input.mismatch('an object');
    const below = names && new Map(names.get(own));
    names?.set(own, below);
    const path = [...marks, reader.mark()];
    reader.beginObject();
    for (let next = reader.nextName(); next !== undefined; next = reader.nextName()) {
      const [inner, innerName] = [found.names.get(next), next];
      this.recovering(() => (inner ? this.readAt(inner, innerName, below, path) : this.passOver(innerName)));
    }
  }

  private passOver(name: string): void {
    const { contract, input } = this;
    if (!contract.passesOverNestedNames)
      throw new Fault('unknown_member', `${contract.name} has no member ${quote(name)} here.`)
        .advise(IGNORE_ADVICE)
        .at('name');
    noteUnknownMember(name, input);
    input.reader.skip();
  }

  /** The read of an inlined instance, which begins when the first of its names comes. Nothing if it is hidden. */
  private openInlined(key: string): LayoutRead | undefined {
    const { input, position, start, source } = this;
    const bound = this.plan.readerOf(key);
    source?.members.set(key, false);
    if (!bound?.takesPart(input) || this.targetIgnores(key)) return undefined;
    return cached((this.inlined ??= new Map<MemberReader, OpenRead>()), bound, () => {
      const prefix = (this.outer?.prefix ?? '') + (bound.member.prefix ?? '');
      const outer = { prefix, position, start, isRemembered: source !== undefined, hasExtras: this.hasExtras };
      return this.open(bound.member, this.metaFor(bound), outer, input);
    }).read;
  }
}
