import { Token } from '../formats/reader';
import { contractOf, type Contract } from '../members/contract';
import { takesPart, type Member } from '../members/member';
import { readLabel, type Input } from '../session/input';
import { NO_READ_META } from '../session/meta';
import type { Output } from '../session/output';
import { Fault } from '../support/fault';
import { get, isLeftOut, isSubclass, type Class } from '../support/values';
import { quote } from '../support/wording';
import { asClassNode, ClassNode, type Hierarchy } from '../types/class-node';
import type { Resolver, TypeNode } from '../types/type';
import {
  isMetadata,
  lesser,
  nextToken,
  objectionOf,
  type ClassAlternative,
  type Match,
  type StandInMatch,
} from '../types/union/match';
import { matcherOf } from '../types/union/matchers';
import { OBJECT } from '../types/union/tokens';
import { chooseClass, taggedClass, type Choice } from './polymorphism';

/** Tells how well an object fits a class, for a union. It looks at the object's own members only, and makes nothing. */
export class ClassAsAlternative implements ClassAlternative {
  readonly tokens = OBJECT;

  constructor(
    private readonly node: ClassNode,
    private readonly resolver: Resolver,
  ) {}

  match(input: Input, target?: unknown): Match {
    const { reader } = input;
    if (nextToken(input) !== Token.Object) return () => input.mismatch('an object');
    let choice: Choice;
    try {
      choice = chooseClass(this.namedClass(input), this.hierarchiesOf, input, { ...NO_READ_META, target });
    } catch (error) {
      return objectionOf(error);
    }
    const contract = this.contractOf(choice.type);
    const { known } = contract;
    const missing = new Set(target === undefined ? requiredOf(contract, input) : []);
    let [unknown, flaws] = [0, 0];
    reader.beginObject();
    for (let name = reader.nextName(); name !== undefined; name = reader.nextName()) {
      const member = known.names.get(name) ?? contract.findErased(name, known);
      const token = reader.peek();
      if (member && isOnWire(member, input)) {
        const type = member.types.read;
        if (member.readable && token !== Token.Null && isLiteral(type)) {
          const match = matcherOf(type, this.resolver).match(input);
          if (typeof match !== 'number') return match;
          missing.delete(member);
          continue;
        }
        if (token !== Token.Null && missing.delete(member) && !(matcherOf(type, this.resolver).tokens & (1 << token)))
          flaws++;
      } else if (!isMetadata(name, input) && !choice.meta.claimed.includes(name)) {
        if (!member && known.extension?.readable) flaws++;
        else unknown++;
      }
      reader.skip();
    }
    const [absent] = missing;
    if (absent) return () => new Fault('missing_member', `The required member ${quote(absent.name)} is missing.`);
    return unknown + lesser(flaws);
  }

  matchStandIn(value: object, out: Output): StandInMatch | undefined {
    const contract = this.contractOf(taggedClass(this.node.source, this.hierarchiesOf, value));
    const { known, discriminators } = contract;
    for (const member of known.members) {
      if (!member.writable || !takesPart(member, out.call) || member.accessor) continue;
      const held = get(value, member.key) ?? null;
      const type = member.types.write;
      if (held === null ? member.required : isLiteral(type) && !type.fits(held)) return undefined;
    }
    const isUnknown = (key: string): boolean =>
      !known.get(key) && !contract.isErased(key, known) && !discriminators.includes(key) && !isLeftOut(get(value, key));
    return {
      match: Object.keys(value).filter(isUnknown).length,
      hidden: known.all.map(({ key }) => key).filter((key) => key in value && contract.hides(key, out.call)),
    };
  }

  covers(later: TypeNode): boolean {
    const [own, other] = [this.contractOf(this.node.source), contractOf(asClassNode(later), this.resolver)];
    const isPlain = ({ hierarchies, showsMembers, usesToJson }: Contract): boolean =>
      hierarchies.length === 0 && showsMembers && !usesToJson;
    const isOpen = ({ required, types, visibility }: Member): boolean =>
      !required && !visibility && !isLiteral(types.read);
    const isShared = ({ name, readable, writable }: Member): boolean =>
      !(readable || writable) || own.known.names.get(name)?.readable === true;
    return (
      isPlain(own) &&
      isPlain(other) &&
      this.resolver.settings.typeNames === 'dynamic' &&
      !other.known.extension &&
      own.known.members.every(isOpen) &&
      other.known.members.every(isShared)
    );
  }

  private contractOf(type: Class): Contract {
    return contractOf({ source: type, args: this.node.args }, this.resolver);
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

function isLiteral(node: TypeNode): boolean {
  const isChoice = node.kind === 'union' || node.kind === 'nullable';
  return node.kind === 'literal' || (isChoice && node.children().every(isLiteral));
}

/** A member that is only written counts too, since the object may be one that was written. */
function isOnWire(member: Member, { call }: Input): boolean {
  return (member.readable || member.writable) && takesPart(member, call);
}

function requiredOf({ known }: Contract, { call }: Input): Member[] {
  return known.members.filter((member) => member.required && member.readable && takesPart(member, call));
}
