import { contractOf } from '../members/contract';
import { declarationError } from '../support/errors';
import { Fault, guarded } from '../support/fault';
import { isBytes, isMap } from '../support/value-kind';
import { ValueMap } from '../support/value-map';
import { get, isObject, type Class } from '../support/values';
import { describeValue, listChoices, quote } from '../support/wording';
import { ClassNode } from '../types/class-node';
import { DictionaryType } from '../types/dictionary/dictionary';
import { ArrayType } from '../types/lists/array';
import { SetType } from '../types/lists/set';
import { RAW_TYPE } from '../types/raw';
import { BIGINT_TYPE } from '../types/scalars/bigint';
import { NumberType } from '../types/scalars/number';
import { STRING_TYPE } from '../types/scalars/string';
import { isConverted, type Resolver, type TypeNode } from '../types/type';

export const TYPE = '$type';
export const VALUE = '$value';

/** A type that a `$type` can name. */
export interface KnownType {
  readonly name: string;
  readonly node: TypeNode;
  /** Its metadata shares an object with its members, or wraps its `$values`. Otherwise it stands in `$value`. */
  readonly takesMeta: boolean;
}

/** The built-in types that JSON alone would lose, by their `$type` names. */
function builtInTypes(dynamic: TypeNode, resolver: Resolver): Record<string, TypeNode> {
  const mapOf = (mapClass: Class): TypeNode =>
    new DictionaryType(dynamic, dynamic, { container: 'map', layout: 'tuples' }, mapClass);
  return {
    Number: new NumberType(undefined, true),
    BigInt: BIGINT_TYPE,
    Date: resolver.resolve(Date),
    URL: resolver.resolve(URL),
    Uint8Array: resolver.resolve(Uint8Array),
    RawJson: RAW_TYPE,
    Set: new SetType(dynamic),
    Map: mapOf(Map),
    ValueMap: mapOf(ValueMap),
    // Never written, since JSON has these two. `typeNameForms` can lead another platform's collections to them.
    Array: new ArrayType(dynamic),
    Object: new DictionaryType(STRING_TYPE, dynamic, { container: 'record' }),
  };
}

function essenceOf(node: TypeNode): TypeNode {
  const inner = node.kind === 'nullable' || node.kind === 'each' ? node.children()[0] : node.converted();
  return inner === undefined || inner === node ? node : essenceOf(inner);
}

/** The `knownTypes` of one serializer, and the built-in types that JSON alone would lose. */
export class KnownTypes {
  private readonly listed: KnownType[];
  private readonly builtIn: KnownType[];
  private readonly byName = new Map<string, KnownType>();

  /** A generic class that is listed without arguments has these. */
  private readonly dynamicArgs: readonly TypeNode[];

  /** `dynamic` is `t.dynamic`, the type of whatever stands inside a value that is only named. */
  constructor(
    private readonly resolver: Resolver,
    dynamic: TypeNode,
  ) {
    this.dynamicArgs = Array.from({ length: 8 }, () => dynamic);
    this.builtIn = Object.entries(builtInTypes(dynamic, resolver)).map(([name, node]) => this.describe(name, node));
    this.listed = Object.entries(resolver.settings.knownTypes).map(([name, type]) => {
      const node = resolver.resolve(type);
      return this.describe(
        name,
        node instanceof ClassNode && node.args.length === 0 ? node.withArgs(this.dynamicArgs) : node,
      );
    });
    for (const known of [...this.builtIn, ...this.listed]) {
      const [form = known.name] = this.formsOf(known.name);
      const other = this.byName.get(form);
      if (
        other &&
        !(
          other.node.kind === known.node.kind &&
          other.node.source === known.node.source &&
          this.builtIn.includes(other)
        )
      ) {
        throw declarationError(
          `knownTypes cannot use the name ${quote(known.name, 200)}, since ${quote(other.name, 200)} stands for another type.`,
        );
      }
      this.byName.set(form, known);
    }
  }

  named(name: string): KnownType {
    for (const form of this.formsOf(name)) {
      const known = this.byName.get(form);
      if (known !== undefined) return known;
    }
    const names = this.listed.map((known) => quote(known.name, 200));
    throw new Fault(
      'unknown_type',
      `The $type ${quote(name, 200)} is not in knownTypes${names.length > 0 ? `, which has ${listChoices(names)}` : ''}.`,
    ).toClient(`The $type ${quote(name, 200)} is not known.`);
  }

  /** The type of a value that is neither plain JSON, an array nor a plain object. */
  of(value: unknown): KnownType {
    const own = this.resolver.typeOf(value);
    const found = own instanceof ClassNode ? this.ofInstance(value, own.source) : this.ofBuiltIn(value, own);
    if (found !== undefined) return found;
    throw new Fault('unknown_type', `t.dynamic cannot name ${describeValue(value)}. Add its class to knownTypes.`);
  }

  /** The listing of an instance's own class. Of a generic class's, the first whose arguments fit. */
  ofInstance(value: unknown, type: Class | undefined): KnownType | undefined {
    const candidates = this.listed.filter(({ node }) => node.source === type);
    const closed = candidates.find(({ node }) => !this.lacksArguments(node) && this.fitsArguments(node, value));
    return closed ?? candidates.find(({ node }) => this.lacksArguments(node)) ?? candidates[0];
  }

  /** The first listing of this very type. */
  ofType(stated: TypeNode): KnownType | undefined {
    return this.listed.find(({ node }) => this.isSame(node, stated));
  }

  /** The first listed array or tuple type that an array fits. */
  ofArray(value: readonly unknown[]): KnownType | undefined {
    return this.listed.find(({ node }) => node.structure === 'list' && node.fits(value));
  }

  /** Whether this is a class that was listed without type arguments. */
  lacksArguments(node: TypeNode): boolean {
    return node.children() === this.dynamicArgs;
  }

  /** Options and nullability make no other type in .NET. */
  private isSame(listed: TypeNode, stated: TypeNode): boolean {
    const [one, other] = [essenceOf(listed), essenceOf(stated)];
    const [parts, otherParts] = [this.lacksArguments(one) ? [] : one.children(), other.children()];
    const hasOwnName = one instanceof ClassNode || one.kind === 'enum';
    if (one.kind !== other.kind || (hasOwnName && one.source !== other.source)) return false;
    return parts.length === otherParts.length && parts.every((part, at) => this.isSame(part, otherParts[at] ?? part));
  }

  private ofBuiltIn(value: unknown, own: TypeNode): KnownType | undefined {
    const mayBeListed = own.structure !== undefined || isBytes(value);
    const listed = mayBeListed ? this.listed.find(({ node }) => node.kind === own.kind && node.fits(value)) : undefined;
    const mapName = value instanceof ValueMap ? 'ValueMap' : 'Map';
    return listed ?? this.builtIn.find(({ name, node }) => (isMap(value) ? name === mapName : node.kind === own.kind));
  }

  private fitsArguments(node: TypeNode, value: unknown): boolean {
    if (!(node instanceof ClassNode) || !isObject(value)) return false;
    return contractOf(node, this.resolver).declared.members.every(
      ({ key, types, writable }) =>
        !writable || (get(value, key) ?? null) === null || types.write.fits(get(value, key)),
    );
  }

  private formsOf(name: string): readonly string[] {
    const { typeNameForms } = this.resolver.settings;
    return typeNameForms ? guarded('typeNameForms', () => typeNameForms(name)) : [name];
  }

  private describe(name: string, node: TypeNode): KnownType {
    const { resolver } = this;
    // A tuple with names has an object's shape. Importing `TupleType` to ask it would put that in every bundle.
    const isArrayTuple = node.kind === 'tuple' && node.shape(resolver).kind === 'tuple';
    const hasParts =
      node instanceof ClassNode
        ? !contractOf(node, resolver).usesToJson
        : (node.structure === 'object' || node.structure === 'list') && !isArrayTuple;
    return { name, node, takesMeta: hasParts && !isConverted(node, resolver) };
  }
}
