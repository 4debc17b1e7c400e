import type { Tag } from '../session/meta';
import type { Output, ValueWriter } from '../session/output';
import type { Call } from '../session/session';
import { declarationError } from '../support/errors';
import { derive, type Class } from '../support/values';
import { TypeNode, type Resolver, type WireShape } from './type';

/** Classes that a tag in their JSON tells apart. */
export interface Hierarchy {
  /** The name of the member that holds the tag. Nothing where the tag is the only name of a wrapper object. */
  readonly discriminator: string | undefined;
  readonly types: readonly (readonly [Tag, Class])[];
  readonly fallback: Class | undefined;
  /** Instances get the tag as a property, also where no member is declared for it. */
  readonly keepsTag?: boolean;
}

/** What a dictionary needs to know of the member that carries its keys. */
export interface KeyMember {
  readonly type: TypeNode;
  /** Its wire name, and then its aliases. None where it has a path, or is inlined. */
  readonly names: readonly string[];
  /** Every object has it under one of those names. */
  readonly isAlwaysOnWire: boolean;
  /** What it holds until input sets it. */
  readonly initial: unknown;
  takesPart(call: Call): boolean;
}

/** A class as a type, as far as other types need to know it. `ClassType` adds what takes the class's members. */
export abstract class ClassNode extends TypeNode {
  readonly kind = 'class';
  override readonly structure = 'object';
  /** A generic class's type arguments. */
  readonly args: readonly TypeNode[] = [];
  /** One member's own list of subtypes, from class-transformer's `@Type`. */
  readonly hierarchy: Hierarchy | undefined = undefined;

  constructor(override readonly source: Class) {
    super();
  }

  fits(value: unknown): boolean {
    return value instanceof this.source || (this.hierarchy?.types.some(([, type]) => value instanceof type) ?? false);
  }

  shape(): WireShape {
    return { kind: 'class', type: this };
  }

  override children(): readonly TypeNode[] {
    return this.args;
  }

  override withChildren(change: (child: TypeNode) => TypeNode): ClassNode {
    return this.withArgs(this.args.map(change));
  }

  withArgs(args: readonly TypeNode[]): ClassNode {
    return derive<ClassNode>(this, { args });
  }

  /** A class that stands where this one is declared. It takes this one's type arguments. */
  forSubtype(source: Class): ClassNode {
    return derive<ClassNode>(this, { source, hierarchy: undefined });
  }

  /** The properties that the class hides in both directions. */
  abstract ignoredKeys(resolver: Resolver): readonly string[];

  /** Whether the class's decorators keep a property out of this call's output, by hiding it or by not listing it. */
  abstract withholds(key: string, resolver: Resolver, call: Call): boolean;

  /** The member that a dictionary's `keyMember` names. Throws if it could not carry a key. */
  abstract keyMember(key: string, resolver: Resolver): KeyMember | undefined;

  /** Whether an object in an untyped member is written as this class, which is the member's emitted `design:type`. */
  abstract takesStandIn(value: object, resolver: Resolver, out: Output): boolean;

  /** Writes a spread copy with all that it has, under this class's names and without what it hides. */
  abstract copyWriter(resolver: Resolver): ValueWriter | undefined;
}

export function asClassNode(node: TypeNode): ClassNode {
  if (node instanceof ClassNode) return node;
  throw declarationError(`Expected a class, found the type ${node.kind}.`);
}

/** The properties that a value's own class ignores, whichever class is declared in its place. */
export function ignoredKeysOf(value: object, resolver: Resolver): readonly string[] {
  const node = resolver.typeOf(value);
  return node instanceof ClassNode ? node.ignoredKeys(resolver) : [];
}
