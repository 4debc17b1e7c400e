import { contractOf } from '../members/contract';
import type { Output, ValueWriter } from '../session/output';
import type { Call } from '../session/session';
import { ClassNode, type KeyMember } from '../types/class-node';
import { isConverted, type Codec, type Resolver } from '../types/type';
import { bindingOf } from './binding';
import { ClassCodec } from './class-codec';
import { keyMemberOf } from './key-member';

/** A class of the user's as a type. */
export class ClassType extends ClassNode {
  codec(resolver: Resolver): Codec {
    return new ClassCodec(this, resolver);
  }

  withholds(key: string, resolver: Resolver, call: Call): boolean {
    const contract = contractOf(this, resolver);
    return contract.decorated && (contract.hides(key, call) || !contract.member(key).writable);
  }

  ignoredKeys(resolver: Resolver): readonly string[] {
    const { members } = contractOf(this, resolver).declared;
    return members.filter(({ hidden }) => hidden.read && hidden.write).map(({ key }) => key);
  }

  keyMember(key: string, resolver: Resolver): KeyMember | undefined {
    return keyMemberOf(contractOf(this, resolver), key);
  }

  /** A plain object is written as the member's emitted class if that class could hide some of its properties. */
  takesStandIn(value: object, resolver: Resolver, out: Output): boolean {
    if (resolver.converters(this).length > 0) return false;
    const contract = contractOf(this, resolver);
    if (contract.decorated) return true;
    if (!out.declaredOnly || contract.usesToJson) return false;
    return value instanceof this.source || contract.known.members.length > 0;
  }

  copyWriter(resolver: Resolver): ValueWriter | undefined {
    const { contract, writer } = bindingOf(this, resolver);
    if (isConverted(this, resolver)) return undefined;
    if (this.hierarchy ?? contract.hierarchies[0]) return resolver.codec(this);
    if (contract.usesToJson) return undefined;
    return { write: (value: object, out, meta) => writer.write(value, out, meta, { standsIn: 'copy' }) };
  }
}
