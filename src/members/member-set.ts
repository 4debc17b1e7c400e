import { NameTable } from '../support/naming/name-table';
import { cached } from '../support/values';
import { quote } from '../support/wording';
import { isMoved, type Direction, type Member, type Owner } from './member';
import type { Mistakes } from './mistakes';

/** The members of a class that can be listed: those that are decorated, and those that an instance has. */
export class MemberSet {
  /** Every member, hidden ones too, by its names and aliases. The extension data and moved members are not among them. */
  readonly names: NameTable<Member>;
  /** In the instance's order, without the extension data. */
  readonly members: readonly Member[];
  readonly extensions: readonly Member[];
  private readonly byKey: ReadonlyMap<string, Member>;

  constructor(
    owner: Owner,
    /** With the extension data. */
    readonly all: readonly Member[],
    readonly mistakes: Mistakes,
    /** The build may have left no trace of some fields, so an unknown member may be one of them. */
    readonly mayHaveErasedFields: boolean,
    /** Properties that the constructor sets and that a partial class must not have. */
    readonly unwantedDefaults: readonly string[] = [],
    /** Set if the constructor threw when it was called without arguments. */
    readonly failure: { readonly cause: unknown } | undefined = undefined,
  ) {
    this.extensions = all.filter(({ takesExtras }) => takesExtras);
    this.members = all.filter(({ takesExtras }) => !takesExtras);
    this.byKey = new Map(all.map((member) => [member.key, member]));
    this.names = nameTable(
      owner,
      this.members.filter((member) => !isMoved(member)),
      mistakes,
    );
  }

  /** The member or extension data that a property stands for. */
  get(key: string): Member | undefined {
    return this.byKey.get(key);
  }
}

function nameTable(owner: Owner, members: readonly Member[], mistakes: Mistakes): NameTable<Member> {
  const taken: Record<Direction, Map<string, Member>> = { read: new Map(), write: new Map() };
  const claim = (direction: Direction, name: string, member: Member): void => {
    const other = cached(taken[direction], name, () => member);
    if (other !== member) mistakes.add(nameClash(owner, other, member, name));
  };
  for (const member of members) {
    if (member.writable) claim('write', member.name, member);
    if (member.readable) for (const name of [member.name, ...member.aliases]) claim('read', name, member);
  }
  // A member that is read may take the name of one that is not.
  const names = new NameTable<Member>(owner.settings.caseInsensitive);
  for (const [name, member] of taken.read) names.add(name, member);
  for (const member of members) for (const name of [member.name, ...member.aliases]) names.add(name, member);
  return names;
}

export function nameClash({ name: owner }: Owner, first: Member, second: Member, name: string): string {
  return `${owner}.${first.key} and ${owner}.${second.key} both have the wire name ${quote(name)}. Rename one with @JsonProperty.`;
}
