import {
  ClassNode,
  isConverted,
  isObject,
  isPlainObject,
  mayBeOpaque,
  PlainWriter,
  Registry,
  Token,
  type Codec,
  type Input,
  type MemberSource,
  type Output,
  type PathSegment,
  type ReadMeta,
  type Settings,
  type TransformEntry,
  type TypeNode,
  type WriteMeta,
} from '../../internal';
import type { WalkerCall } from './call';
import { keywiseClassOf } from './keywise-class';
import type { Link } from './trail';

let current: Crossing | undefined;

/** One stay in the core, for the keywise members of one object. Codecs and callbacks find the walker through it. */
export class Crossing {
  /** What a callback or the walker threw. The core would reword it, and the caller must get the very same error. */
  private thrown: { readonly error: unknown } | undefined;

  /** `linkOf` turns the wire name of one of the object's members into a step of the walker's trail. */
  constructor(
    readonly call: WalkerCall,
    private readonly data: unknown,
    private readonly linkOf: (name: PathSegment) => Link,
  ) {}

  run<T>(action: () => T): T {
    const outer = current;
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- the core's calls are synchronous
    current = this;
    let result: T;
    try {
      result = action();
    } catch (error) {
      throw this.thrown ? this.thrown.error : error;
    } finally {
      current = outer;
    }
    if (this.thrown) throw this.thrown.error;
    return result;
  }

  /** Hands a value back to the walker. `path` leads to it from the object. */
  walk(value: unknown, type: unknown, path: readonly PathSegment[]): unknown {
    const links = path.map((step, index) => (index === 0 ? this.linkOf(step) : step));
    return this.guard(() => this.call.trail.across(this.data, links, () => this.call.walk(value, type)));
  }

  /** Runs a `@Transform` with the arguments that class-transformer would give it. */
  transform({ transformFn }: TransformEntry, params: TransformParams, isOwnMember: boolean): unknown {
    const { job: type, options } = this.call;
    const obj = isOwnMember ? this.data : params.obj;
    return this.guard(() => transformFn({ value: params.value, key: params.key, obj, type, options }));
  }

  private guard(action: () => unknown): unknown {
    if (this.thrown) throw this.thrown.error;
    try {
      return action();
    } catch (error) {
      this.thrown = { error };
      throw error;
    }
  }
}

type TransformParams = Parameters<TransformEntry['transformFn']>[0];

/** `isOwnMember` is for a member of the very object that crossed. */
export function throughCrossing(entry: TransformEntry, isOwnMember: boolean): TransformEntry {
  return {
    ...entry,
    transformFn: (params) => (current ? current.transform(entry, params, isOwnMember) : entry.transformFn(params)),
  };
}

/** Also takes data that the walker has finished. */
export class CrossingWriter extends PlainWriter {
  finished(data: unknown): void {
    this.put(data);
  }
}

/** The codecs of what stands in keywise's members. A class that is not wholly keywise's goes back to the walker. */
export class ReturningRegistry extends Registry {
  private readonly classCodecs = new WeakMap<TypeNode, Codec>();

  constructor(
    settings: Settings,
    readonly source: MemberSource,
  ) {
    super(settings, 'json');
  }

  override codec(node: TypeNode): Codec {
    const own = super.codec(node);
    if (!(node instanceof ClassNode) || isConverted(node, this)) return own;
    let codec = this.classCodecs.get(node);
    if (codec === undefined) this.classCodecs.set(node, (codec = new ReturningCodec(node, own, this)));
    return codec;
  }
}

/** Has its own view of a class's members, and the codecs of another registry. */
export class MembersRegistry extends Registry {
  constructor(
    private readonly values: Registry,
    readonly source: MemberSource,
  ) {
    super(values.settings, 'json');
  }

  override codec(node: TypeNode): Codec {
    return this.values.codec(node);
  }
}

class ReturningCodec implements Codec {
  private isWalkers: boolean | undefined;

  constructor(
    private readonly node: ClassNode,
    private readonly own: Codec,
    private readonly registry: Registry,
  ) {}

  read(input: Input, meta?: ReadMeta): unknown {
    const { reader } = input;
    const data = reader.peek() === Token.Object && !input.inKey ? reader.inMemory() : undefined;
    const crossing = current;
    if (crossing === undefined || !isObject(data)) return this.own.read(input, meta);
    if (!this.returns()) {
      const instance = this.own.read(input, meta);
      if (isPlainObject(data) && isObject(instance)) this.noteIgnored(data, instance, crossing.call);
      return instance;
    }
    const isCircular = reader.depth > 0 && crossing.call.open?.has(data);
    const instance = isCircular ? data : crossing.walk(data, this.node.source, reader.path(reader.depth));
    reader.skip();
    return instance;
  }

  write(value: unknown, out: Output, meta?: WriteMeta): void {
    const { writer } = out;
    if (current === undefined || !(writer instanceof CrossingWriter) || !this.takes(value))
      return this.own.write(value, out, meta);
    // An instance of a subclass is written as what it is.
    const type = value instanceof this.node.source ? undefined : this.node.source;
    writer.finished(current.walk(value, type, writer.path(writer.depth)));
  }

  private takes(value: unknown): boolean {
    return this.returns() && (value instanceof this.node.source || isPlainObject(value));
  }

  /** The walker knows nothing of type arguments, of `toJSON`, or of state that is not in properties. */
  private returns(): boolean {
    const { node } = this;
    return (this.isWalkers ??=
      node.args.length === 0 &&
      node.hierarchy === undefined &&
      !keywiseClassOf(node.source)?.isWhole &&
      !this.registry.contract(node).usesToJson &&
      (this.registry.contract(node).decorated || !mayBeOpaque(node.source)));
  }

  private noteIgnored(data: object, instance: object, { request }: WalkerCall): void {
    const actual = request && this.registry.typeOf(instance);
    if (request === undefined || !(actual instanceof ClassNode)) return;
    const { names } = this.registry.contract(actual).declared;
    for (const key of Object.keys(data)) if (names.get(key)?.hidden.read) request.ignored.push([data, key]);
  }
}
