import { declarationError } from '../support/errors';
import { NameTable } from '../support/naming/name-table';
import { quote } from '../support/wording';
import { isMoved, wirePath, type Direction, type Member, type Owner } from './member';
import type { MemberSet } from './member-set';
import type { Mistakes } from './mistakes';

/** A class whose members are laid out. */
export interface LayoutOwner extends Owner {
  readonly known: MemberSet;
  inlined(member: Member): LayoutOwner;
}

/** One member at its place on the wire. */
export interface Placement {
  readonly member: Member;
  /** The inlined members that lead from the outer class to this one, the outermost first. */
  readonly within: readonly Member[];
  readonly path: readonly string[];
  /** The last step of `path`, and its aliases. */
  readonly spellings: readonly string[];
  /** It and all of `within` may be read, or written, as the layout's direction asks. */
  readonly isUsed: boolean;
  /** For messages: `User.home.city`. */
  readonly label: string;
}

/** What the names of one object on the wire stand for, where members have a `path` or are `inline`. */
export class Layout {
  readonly names: NameTable<Placement | Layout>;
  /** The members in this object and in those below it. */
  readonly placements: Placement[] = [];

  constructor(
    private readonly owner: Owner,
    /** The one name that it has in the object around it. None for the class's own object. */
    readonly spellings: readonly string[] = [],
  ) {
    this.names = new NameTable(owner.settings.caseInsensitive);
  }

  /** What stands at exactly this path. */
  at([name = '', ...rest]: readonly string[]): Placement | Layout | undefined {
    const found = this.names.exactly(name);
    return rest.length === 0 ? found : found instanceof Layout ? found.at(rest) : undefined;
  }

  /** A member that is not used only keeps its names from counting as unknown, where no other has them. */
  add(placement: Placement, mistakes: Mistakes, depth = 0): void {
    const { path, isUsed, label } = placement;
    const isLast = depth === path.length - 1;
    this.placements.push(placement);
    for (const name of isLast ? placement.spellings : path.slice(depth, depth + 1)) {
      const found = this.names.add(name, isLast || !isUsed ? placement : new Layout(this.owner, [name]));
      if (found instanceof Layout && !isLast) found.add(placement, mistakes, depth + 1);
      else if (found !== placement && isUsed) {
        const other = found instanceof Layout ? found.placements[0] : found;
        mistakes.add(`${other?.label} and ${label} both have the wire name ${quote(name)}. ${ADVICE}`);
      }
    }
  }
}

const ADVICE = 'Give one another name, path or prefix with @JsonProperty.';

/** Lays out these members and those of the classes that they inline. What cannot work goes to `mistakes`. */
export function layOut(root: LayoutOwner, listed: MemberSet, direction: Direction, mistakes: Mistakes): Layout {
  const isUsed = (member: Member): boolean => (direction === 'read' ? member.readable : member.writable);

  const place = (
    owners: readonly LayoutOwner[],
    owner: LayoutOwner,
    members: readonly Member[],
    within: readonly Member[],
  ): Placement[] =>
    members.flatMap((member) => {
      const chain = [...within, member];
      const label = [root.name, ...chain.map(({ key }) => key)].join('.');
      if (member.prefix !== undefined) {
        const inner = mistakes.attempt(label, () => {
          const inlined = owner.inlined(member);
          if (owners.some(({ type }) => type === inlined.type))
            throw declarationError(`${inlined.name} cannot be inlined in itself.`);
          inlined.known.mistakes.throwIfAny();
          return inlined;
        });
        return inner ? place([...owners, inner], inner, inner.known.members, chain) : [];
      }
      const prefix = within.map((outer) => outer.prefix).join('');
      const names = [member.name, ...member.aliases];
      const spellings = names.map((name) => (member.parents.length > 0 ? name : prefix + name));
      return { member, within, label, path: wirePath(member, prefix), spellings, isUsed: chain.every(isUsed) };
    });

  const layout = new Layout(root);
  const placements = place([root], root, listed.members, []);
  for (const placement of placements.sort((a, b) => Number(b.isUsed) - Number(a.isUsed))) {
    const {
      path: [name = ''],
      member,
      within,
      label,
    } = placement;
    if (placement.isUsed && root.discriminators.includes(name) && (within.length > 0 || isMoved(member)))
      mistakes.add(`The discriminator of ${root.name} and ${label} both have the wire name ${quote(name)}. ${ADVICE}`);
    layout.add(placement, mistakes);
  }
  return layout;
}
