import { Name } from '../formats/name';
import { hasPrefix, isVisible, type Direction, type Member } from '../members/member';
import type { Session } from '../session/session';
import { guarded } from '../support/fault';
import { cached, type Class } from '../support/values';
import type { TypeNode } from '../types/node';
import type { Codec, Resolver } from '../types/type';
import { TransformedCodec } from './transformed';

/** class-transformer's `TransformationType`. */
const TRANSFORMATION = { read: 0, write: 1 };

/** A member bound to its codec, for one direction. */
export class Slot {
  readonly key: string;
  readonly name: Name;
  readonly codec: Codec;
  readonly passThrough: number;
  /** Nothing but its codec decides what happens to it. */
  readonly plain: boolean;
  /** In an ordinary call, a value that is there needs only its codec. */
  readonly quick: boolean;
  private results: WeakMap<TypeNode, Codec> | undefined;

  constructor(
    readonly member: Member,
    private readonly direction: Direction,
    private readonly resolver: Resolver,
  ) {
    this.key = member.key;
    this.name = new Name(member.name);
    this.codec = this.codecOf(member.types[direction]);
    this.passThrough = this.codec.passThrough ?? 0;
    const isUntouched = !member.visibility && !member.typesFor && member.transforms[direction].length === 0;
    this.plain = isUntouched && !member.required;
    this.quick = isUntouched && (direction === 'read' || (member.omit !== 'default' && member.accessor === undefined));
  }

  takesPart({ call }: Session): boolean {
    const { visibility } = this.member;
    if (hasPrefix(this.key, call.excludePrefixes)) return false;
    return visibility === undefined || isVisible(visibility, call);
  }

  /** The codec for this member of this object. */
  codecFor(source: () => unknown, instance: unknown): Codec {
    const { typesFor } = this.member;
    if (typesFor === undefined) return this.codec;
    const object = source();
    return this.codecOf(guarded('The function of @Type', () => typesFor(object, instance))[this.direction]);
  }

  /** The codec for what a `@Transform` gave in place of this object's member. */
  codecForResult(owner: unknown): Codec {
    const { types, typesFor } = this.member;
    return this.transformed((typesFor ? guarded('The function of @Type', () => typesFor(owner, owner)) : types).write);
  }

  private codecOf(node: TypeNode): Codec {
    const feedsTransform = this.direction === 'read' && this.member.transforms.read.length > 0;
    return feedsTransform && node.kind === 'each' ? this.transformed(node) : this.resolver.codec(node);
  }

  private transformed(node: TypeNode): Codec {
    return cached((this.results ??= new WeakMap()), node, () => new TransformedCodec(node, this.resolver));
  }

  /** Runs the member's `@Transform`s. The object that it is in is made only if one asks for it. */
  transform(given: unknown, source: () => unknown, { call }: Session): unknown {
    let value = given;
    for (const { transformFn, options = {} } of this.member.transforms[this.direction]) {
      if (!isVisible(options, call)) continue;
      const params = {
        value,
        key: this.key,
        type: TRANSFORMATION[this.direction],
        options: { groups: call.groups, version: call.version },
      };
      const withSource = Object.defineProperty(params, 'obj', { get: source, enumerable: true }) as typeof params & {
        obj: unknown;
      };
      value = guarded('The function of @Transform', () => transformFn(withSource));
    }
    return value;
  }
}

export function runHooks(methods: readonly string[], type: Class, instance: object, session: Session): void {
  if (methods.length > 0) callHooks(methods, type, instance, session);
}

function callHooks(methods: readonly string[], type: Class, instance: object, session: Session): void {
  for (const method of methods) {
    guarded(`The hook ${type.name}.${method}`, () =>
      (instance as Record<string, (context: unknown) => unknown>)[method]!(session.context),
    );
  }
}

/** The wire names of the properties that `unknownMembers: 'keep'` has put on an instance. They are written back as they came. */
export const keptNames = new WeakMap<object, Map<string, string>>();
