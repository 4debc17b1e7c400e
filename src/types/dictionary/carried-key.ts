import { PlainReader } from '../../formats/plain/plain-reader';
import { Input } from '../../session/input';
import type { Session } from '../../session/session';
import { areEqual } from '../../support/equality';
import { declarationError } from '../../support/errors';
import { Fault } from '../../support/fault';
import { isMap, isPlainObject } from '../../support/value-kind';
import { cached, get, isObject } from '../../support/values';
import { describeKey, quote } from '../../support/wording';
import { ClassNode, type KeyMember } from '../class-node';
import { isConverted, PassThrough, typeCode, type Codec, type Resolver, type TypeNode } from '../type';
import { checkedKey } from './pair-key';

/** One value of each kind that a scalar key can be. */
const SCALARS = ['', 0, 0n, false, new Date(0)];

/** The key of a dictionary with `keyMember`: a property of each value. */
export class CarriedKey {
  /** The property as a member, where the values are of one class. */
  readonly member: KeyMember | undefined;
  /** Its names on the wire, as far as they are known. */
  readonly names: readonly string[];
  private readonly keys: Codec;
  private readonly members = new WeakMap<TypeNode, { readonly member: KeyMember | undefined }>();

  constructor(
    readonly property: string,
    private readonly keyType: TypeNode,
    private readonly valueType: TypeNode,
    private readonly resolver: Resolver,
  ) {
    this.keys = resolver.codec(keyType);
    this.member = this.memberOf(valueType);
    this.names = this.member?.names ?? [property];
  }

  /** The key that a value carries. */
  keyOf(value: unknown, session: Session): unknown {
    const held = this.heldBy(value);
    if (held === undefined || held === null) throw this.missing();
    return this.toKey(held, this.memberFor(value), session);
  }

  /** Throws unless the value would be read back under this key. */
  check(key: unknown, value: unknown, session: Session): void {
    const property = quote(this.property);
    if (this.memberFor(value)?.takesPart(session.call) === false)
      throw new Fault('missing_member', `The keyMember ${property} takes no part in this call.`);
    const own = this.keyOf(value, session);
    if (own === key || areEqual(own, key)) return;
    throw new Fault(
      'invalid_value',
      `The key is ${describeKey(key)}, but its value's ${property} is ${describeKey(own)}.`,
    );
  }

  /** Whether input has yet to set the key of a value that is still being read. */
  isUnset(value: unknown): boolean {
    const held = this.heldBy(value);
    return held === undefined || areEqual(held, this.memberFor(value)?.initial);
  }

  /** What `read` makes of the member in the object just peeked at, if it is there. It consumes nothing. */
  find<T>(input: Input, read: () => T): T | undefined {
    for (const name of this.names) {
      const found = input.find(name, read, input.settings.caseInsensitive);
      if (found) return found.value;
    }
    return undefined;
  }

  /** The key of the object just peeked at, if it shows one before it is read. */
  keyAhead(input: Input): unknown {
    const instance = input.reader.inMemory();
    if (isObject(instance) && !isPlainObject(instance)) return this.keyOf(instance, input);
    const { member } = this;
    const codec = member ? this.resolver.codec(member.type) : this.keys;
    return this.find(input, () => {
      const held = input.readAgain(input.reader.mark(), codec);
      return member ? this.toKey(held, member, input) : held;
    });
  }

  missing(): Fault {
    const [name = this.property] = this.names;
    return new Fault('missing_member', `The member ${quote(name)} is this value's key, and is missing.`).below(name);
  }

  private heldBy(value: unknown): unknown {
    return isMap(value) ? value.get(this.property) : isObject(value) ? get(value, this.property) : undefined;
  }

  /** A member of another type than the keys, or of none, is read once more, as a key. */
  private toKey(held: unknown, member: KeyMember | undefined, session: Session): unknown {
    const { keys, keyType } = this;
    const isTyped = member !== undefined && member.type.kind !== 'json';
    const flag = typeof held === 'string' ? PassThrough.String : Number.isFinite(held) ? PassThrough.Number : 0;
    const isSameType = (member?.type.source ?? member?.type) === (keyType.source ?? keyType);
    if (isSameType || (isTyped && isObject(held) && keyType.fits(held)) || ((keys.passThrough ?? 0) & flag) !== 0)
      return checkedKey(held, session);
    const { settings, context } = session;
    const input = new Input(new PlainReader(held, settings.limits), context.serializer, settings, context);
    input.inKey = true;
    input.inInstance = isTyped;
    try {
      return checkedKey(keys.read(input), session);
    } catch (error) {
      throw error instanceof Fault ? error.below(this.names[0] ?? this.property) : error;
    }
  }

  /** An instance is written by its own class's rules, which may hide what the stated class shows. */
  private memberFor(value: unknown): KeyMember | undefined {
    const own = this.resolver.typeOf(value);
    if (!(own instanceof ClassNode) || own === this.valueType || !this.valueType.fits(value)) return this.member;
    return cached(this.members, own, () => ({ member: this.memberOf(own) })).member;
  }

  /** Throws if values of this type cannot carry the key. */
  private memberOf(node: TypeNode): KeyMember | undefined {
    const { property, keyType, resolver } = this;
    if (isConverted(node, resolver)) return undefined;
    if (!(node instanceof ClassNode)) {
      const isChoice = ['nullable', 'each', 'union'].includes(node.kind);
      const members = isChoice ? node.children().map((child) => this.memberOf(child)) : [];
      if (isChoice || node.structure === 'object' || node.structure === 'any')
        return members.length === 1 ? members[0] : undefined;
      throw declarationError(`keyMember is ${quote(property)}, but a value of ${typeCode(node)} has no members.`);
    }
    const member = node.keyMember(property, resolver);
    const [own, keys] = [member?.type, keyType].map((type) => SCALARS.filter((value) => type?.fits(value)));
    if (member && own?.length && keys?.length && !own.some((value) => keys.includes(value))) {
      throw declarationError(
        `The keys are ${typeCode(keyType)}, but their keyMember ${typeCode(node)}.${property} is ${typeCode(member.type)}.`,
      );
    }
    return member;
  }
}
