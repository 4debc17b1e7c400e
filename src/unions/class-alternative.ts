import { bindingOf } from '../classes/binding';
import { remainingNames } from '../classes/object-read';
import { chooseClass, openWrapper, taggedClass, type Choice } from '../classes/polymorphism';
import { Token, type Reader, type ReadMark } from '../formats/reader';
import { contractOf, type Contract } from '../members/contract';
import { wrapperOf } from '../members/hierarchy';
import { Layout, type Placement } from '../members/layout';
import { takesPart, type Member } from '../members/member';
import { readLabel, type Input } from '../session/input';
import { NO_READ_META } from '../session/meta';
import type { Output } from '../session/output';
import { Fault } from '../support/fault';
import { cached, get, isLeftOut, isSubclass, type Class } from '../support/values';
import { quote } from '../support/wording';
import { asClassNode, ClassNode, type Hierarchy } from '../types/class-node';
import type { Resolver, TypeNode } from '../types/type';
import { dataName, lesser, nextToken, objectionOf, type Match, type Matcher } from './match';
import { OBJECT } from './tokens';

/** How well an object that is no instance of a class could stand in for one. */
export interface StandInMatch {
  /** How many of its properties the class has no member for. */
  readonly match: number;
  /** Those of its properties that the class hides in this call. */
  readonly hidden: readonly string[];
  /** The type that the class would write a property as. */
  readonly typeOf: (key: string) => TypeNode | undefined;
}

/** Tells how well an object fits a class, for a union. It looks at the object's own members only, and makes nothing. */
export class ClassAlternative implements Matcher {
  readonly tokens = OBJECT;
  private readonly contracts = new WeakMap<Class, Contract>();

  constructor(
    private readonly node: ClassNode,
    private readonly resolver: Resolver,
    /** For the types of its members. */
    private readonly matcherOf: (type: TypeNode) => Matcher,
  ) {}

  match(input: Input, target?: unknown): Match {
    const { reader } = input;
    if (nextToken(input) !== Token.Object) return () => input.mismatch('an object');
    let choice: Choice;
    try {
      const named = this.namedClass(input);
      const meta = target === undefined ? NO_READ_META : { ...NO_READ_META, target };
      const wrapper = wrapperOf(this.hierarchiesOf(named));
      const { type = named, name } = wrapper ? openWrapper(named, wrapper, input, meta) : {};
      if (name !== undefined) {
        reader.beginObject();
        return remainingNames(reader).filter((other) => other !== name && dataName(other, input) !== undefined).length;
      }
      choice = chooseClass(type, this.hierarchiesOf, input, meta);
    } catch (error) {
      return objectionOf(error);
    }
    const contract = this.contractOf(choice.type);
    const { known, inputLayout } = contract;
    const missing = new Set(target === undefined ? requiredOf(inputLayout, input) : []);
    const start = known.extensions.length > 0 ? reader.mark() : undefined;
    let present: ReadonlySet<string> | undefined;
    /** A name in another letter case is an extra, where the object has the exact one too. */
    const yieldsToExact = (name: string, { spellings }: Placement | Layout): boolean =>
      start !== undefined &&
      !spellings.includes(name) &&
      spellings.some((exact) => (present ??= namesAt(start, reader)).has(exact));
    const seen = new Set<Placement | Layout>();
    let unknown = 0;
    let flaws = 0;
    const visit = (layout: Layout): Exclude<Match, number> | undefined => {
      const isOwn = layout === inputLayout;
      reader.beginObject();
      for (let next = reader.nextName(); next !== undefined; next = reader.nextName()) {
        const name = isOwn ? dataName(next, input) : next;
        if (name === undefined) {
          reader.skip();
          continue;
        }
        const named = layout.names.get(name);
        const found = named && isOwn && yieldsToExact(name, named) ? undefined : named;
        // A repeat is passed over on reading, or is the winner's error.
        if (found && seen.size === seen.add(found).size && input.settings.duplicateKeys !== 'last') {
          reader.skip();
          continue;
        }
        const token = reader.peek();
        if (found instanceof Layout) {
          const objection = token === Token.Object ? visit(found) : void reader.skip();
          if (objection) return objection;
          continue;
        }
        const member = found?.member ?? (isOwn && !named ? contract.findErased(name, known) : undefined);
        if (member && isOnWire(member, input) && (found?.within.every((one) => isOnWire(one, input)) ?? true)) {
          const type = member.types.read;
          const wasMissing = found !== undefined && (token !== Token.Null || member.nullable) && missing.delete(found);
          if (member.readable && token !== Token.Null && isLiteral(type)) {
            const match = this.matcherOf(type).match(input);
            if (typeof match !== 'number') return match;
            continue;
          }
          const mayFit =
            token === Token.Null ? member.nullable : !wasMissing || this.matcherOf(type).tokens & (1 << token);
          if (!mayFit) flaws++;
        } else if (!choice.meta.claimed.includes(next)) {
          if (!member && isOwn && this.isExtra(name, contract, input)) flaws++;
          else unknown++;
        }
        reader.skip();
      }
      return undefined;
    };
    const objection = visit(inputLayout);
    if (objection) return objection;
    const [absent] = missing;
    if (absent)
      return () => new Fault('missing_member', `The required member ${quote(absent.path.join('.'))} is missing.`);
    return unknown + lesser(flaws);
  }

  /** Nothing if a literal or a required member rules the class out. */
  matchStandIn(value: object, out: Output): StandInMatch | undefined {
    const contract = this.contractOf(taggedClass(this.node.source, this.hierarchiesOf, value));
    const { known, discriminators } = contract;
    for (const member of known.members) {
      if (!member.writable || !takesPart(member, out.call) || member.accessor) continue;
      const held = get(value, member.key);
      const type = member.types.write;
      if (held === undefined ? member.required : held === null ? !member.nullable : isLiteral(type) && !type.fits(held))
        return undefined;
    }
    const isUnknown = (key: string): boolean =>
      !contract.find(key) && !discriminators.includes(key) && !isLeftOut(get(value, key));
    return {
      match: Object.keys(value).filter(isUnknown).length,
      hidden: known.all.map(({ key }) => key).filter((key) => key in value && contract.hides(key, out.call)),
      typeOf: (key) => known.get(key)?.types.write,
    };
  }

  /** Whether it fits every object at least as well as this later class. */
  covers(later: TypeNode): boolean {
    const [own, other] = [this.contractOf(this.node.source), contractOf(asClassNode(later), this.resolver)];
    const hasOnlyListedMembers = ({ hierarchies, showsMembers, usesToJson, movesMembers }: Contract): boolean =>
      hierarchies.length === 0 && !movesMembers && showsMembers && !usesToJson;
    const isOpen = ({ required, nullable, types, visibility }: Member): boolean =>
      !required && nullable && !visibility && !isLiteral(types.read);
    const isShared = ({ name, readable, writable }: Member): boolean =>
      !(readable || writable) || own.known.names.get(name)?.readable === true;
    return (
      hasOnlyListedMembers(own) &&
      hasOnlyListedMembers(other) &&
      this.resolver.settings.typeNames === 'dynamic' &&
      other.known.extensions.length === 0 &&
      own.known.members.every(isOpen) &&
      other.known.members.every(isShared)
    );
  }

  private isExtra(name: string, { type, known }: Contract, input: Input): boolean {
    if (known.extensions.length === 0) return false;
    const { extensions } = bindingOf(this.node.forSubtype(type), this.resolver).reader.check();
    return extensions.some((extension) => extension.keyOf(name, input) !== undefined);
  }

  private contractOf(type: Class): Contract {
    const { node, resolver, contracts } = this;
    return contracts.get(type) ?? cached(contracts, type, () => contractOf(node.forSubtype(type), resolver));
  }

  private readonly hierarchiesOf = (type: Class): readonly Hierarchy[] => this.contractOf(type).hierarchies;

  /** The class that the object's `$type` names, where that is metadata, or else the declared one. */
  private namedClass(input: Input): Class {
    const { source } = this.node;
    const isName = input.settings.typeNames !== 'dynamic' && !this.contractOf(source).discriminators.includes('$type');
    const name = isName ? input.find('$type', readLabel)?.value : undefined;
    if (name === undefined) return source;
    const node = this.resolver.typeNamed(name);
    if (node instanceof ClassNode && isSubclass(node.source, source)) return node.source;
    throw new Fault('unknown_type', `The $type ${quote(name, 200)} is another class.`);
  }
}

/** The names of the object that begins at `start`. The reader stays where it is. */
function namesAt(start: ReadMark, reader: Reader): Set<string> {
  const here = reader.mark();
  reader.reset(start);
  reader.beginObject();
  const names = new Set(remainingNames(reader));
  reader.reset(start);
  reader.reset(here);
  return names;
}

function isLiteral(node: TypeNode): boolean {
  const isChoice = node.kind === 'union' || node.kind === 'nullable';
  return node.kind === 'literal' || (isChoice && node.children().every(isLiteral));
}

/** A member that is only written counts too, since the object may be one that was written. */
function isOnWire(member: Member, { call }: Input): boolean {
  return (member.readable || member.writable) && takesPart(member, call);
}

/** Those of an inlined class count only where that is required itself. */
function requiredOf({ placements }: Layout, { call }: Input): Placement[] {
  const isRequired = (member: Member): boolean => member.required && member.readable && takesPart(member, call);
  return placements.filter(({ member, within }) => isRequired(member) && within.every(isRequired));
}
