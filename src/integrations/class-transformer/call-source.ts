import {
  appliesTo,
  type ClassDescription,
  type MemberDescription,
  type MemberSource,
  type TransformEntry,
} from '../../internal';
import { Decorations } from './decorations';

/** The options of a call that change what a class's members are. */
export interface Selection {
  readonly excludesAll: boolean;
  readonly excludesExtraneous: boolean;
  readonly ignoresDecorators: boolean;
  /** A request is written back for its handler, which must get what input may set, and nothing else. */
  readonly isEcho: boolean;
}

/**
 * Tells the core what a call's options make of a class. With `onlyOurs` it also hides the members that keywise does
 * not decorate, which the walker converts itself. `wrap` stands between the core and each `@Transform`.
 */
export function callSource(
  selection: Selection,
  onlyOurs: boolean,
  wrap: (entry: TransformEntry) => TransformEntry,
): MemberSource {
  return {
    complete(description): void {
      const { type } = description;
      const strategy = new Decorations(type).strategy ?? (selection.excludesAll ? 'excludeAll' : 'exposeAll');
      const isClosed = selection.excludesExtraneous || strategy === 'excludeAll';
      for (const [key, member] of description.members) {
        const isParam = description.options.constructorParams?.includes(key);
        const unlisted = isClosed && !member.ours?.property && !isParam ? unlistedIn(member, selection) : [];
        if (selection.ignoresDecorators) Object.assign(member, { expose: undefined, excludes: [] });
        if (selection.isEcho) mirrorAccess(member);
        hide(description, member, onlyOurs && !member.ours ? DIRECTIONS : unlisted);
        member.transforms = member.transforms.map(wrap);
      }
      if (isClosed || onlyOurs) description.options = { ...description.options, members: 'declared' };
      if (onlyOurs) description.options = { ...description.options, unknownMembers: 'ignore' };
    },
  };
}

const DIRECTIONS = ['read', 'write'] as const;
type Direction = (typeof DIRECTIONS)[number];

/** The directions in which class-transformer would leave the member out of a class that lists its members. */
function unlistedIn({ expose, excludes }: MemberDescription, selection: Selection): Direction[] {
  const exposing = expose ? [expose] : [];
  const listing = !selection.ignoresDecorators
    ? exposing
    : selection.excludesExtraneous
      ? [...exposing, ...excludes]
      : [];
  return DIRECTIONS.filter((direction) => !listing.some((entry) => appliesTo(entry, direction)));
}

function hide({ type }: ClassDescription, member: MemberDescription, directions: readonly Direction[]): void {
  for (const direction of directions)
    member.excludes.push({
      target: type,
      options: direction === 'read' ? { toClassOnly: true } : { toPlainOnly: true },
    });
}

function mirrorAccess({ ours }: MemberDescription): void {
  if (ours?.property?.access === undefined) return;
  ours.property = { ...ours.property, access: ours.property.access === 'readOnly' ? 'writeOnly' : 'readOnly' };
}
