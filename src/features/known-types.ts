import { hasValueForm } from '../options/converter';
import { resolveType } from '../resolve';
import { declarationError } from '../support/errors';
import { Fault, guarded } from '../support/fault';
import { ValueMap } from '../support/value-map';
import { cached, classOf, isMap, type Class, type Properties } from '../support/values';
import { describeValue, listChoices, quote } from '../support/wording';
import { fits } from '../types/fits';
import { DYNAMIC_NODE, RAW_NODE, STRING_NODE, type ClassNode, type TypeNode } from '../types/node';
import type { Resolver } from '../types/type';

export const TYPE = '$type';
export const VALUE = '$value';

/** A type that a `$type` can name. */
export interface KnownType {
  readonly name: string;
  readonly node: TypeNode;
  /** Its metadata shares an object with its members, or wraps its `$values`. Otherwise it stands in `$value`. */
  readonly takesMeta: boolean;
}

/** A generic class that is listed without arguments has dynamic ones. */
export const DYNAMIC_ARGS: readonly TypeNode[] = Array.from({ length: 8 }, () => DYNAMIC_NODE);

function dynamicMap(mapClass: Class): TypeNode {
  return {
    kind: 'dictionary',
    key: DYNAMIC_NODE,
    value: DYNAMIC_NODE,
    options: { container: 'map', layout: 'tuples' },
    mapClass,
  };
}

const BUILT_IN: Readonly<Record<string, TypeNode>> = {
  Number: { kind: 'number', source: Number, quotesNonFinite: true },
  BigInt: resolveType(BigInt),
  Date: resolveType(Date),
  URL: resolveType(URL),
  Uint8Array: resolveType(Uint8Array),
  RawJson: RAW_NODE,
  Set: { kind: 'set', element: DYNAMIC_NODE },
  Map: dynamicMap(Map),
  ValueMap: dynamicMap(ValueMap),
  // Never written, since JSON has these two. `typeNameForms` can lead another platform's collections to them.
  Array: { kind: 'array', element: DYNAMIC_NODE },
  Object: { kind: 'dictionary', key: STRING_NODE, value: DYNAMIC_NODE, options: { container: 'record' } },
};

const instances = new WeakMap<Resolver, KnownTypes>();

export function knownTypesOf(resolver: Resolver): KnownTypes {
  return cached(instances, resolver, () => new KnownTypes(resolver));
}

/** The `knownTypes` of one serializer, and the built-in types that JSON alone would lose. */
export class KnownTypes {
  private readonly listed: KnownType[];
  private readonly builtIn: KnownType[];
  private readonly byName = new Map<string, KnownType>();

  constructor(private readonly resolver: Resolver) {
    this.builtIn = Object.entries(BUILT_IN).map(([name, node]) => this.describe(name, node));
    this.listed = Object.entries(resolver.settings.knownTypes).map(([name, type]) => {
      const node = resolveType(type);
      return this.describe(
        name,
        node.kind === 'class' && node.args.length === 0 ? { ...node, args: DYNAMIC_ARGS } : node,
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
    );
  }

  /** The type of a value that is neither plain JSON, an array nor a plain object. */
  of(value: unknown): KnownType {
    const type = typeof value === 'object' ? classOf(value!) : (value as object).constructor;
    const own = resolveType(type);
    if (own.kind === 'class') {
      const found = this.ofInstance(value as object);
      if (found !== undefined) return found;
      throw new Fault('unknown_type', `t.dynamic cannot name ${describeValue(value)}. Add its class to knownTypes.`);
    }
    const mayBeListed = own.kind === 'dictionary' || own.kind === 'set' || own.kind === 'bytes';
    const listed = mayBeListed
      ? this.listed.find(({ node }) => node.kind === own.kind && fits(node, value))
      : undefined;
    const mapName = value instanceof ValueMap ? 'ValueMap' : 'Map';
    return listed ?? this.builtIn.find(({ name, node }) => (isMap(value) ? name === mapName : node.kind === own.kind))!;
  }

  /** The listing of an instance's own class. Of a generic class's, the first whose arguments fit. */
  ofInstance(value: object): KnownType | undefined {
    const type = classOf(value);
    const candidates = this.listed.filter(({ node }) => node.source === type);
    const closed = candidates.find(
      ({ node }) =>
        node.kind === 'class' && node.args !== DYNAMIC_ARGS && this.fitsArguments(node, value as Properties),
    );
    return closed ?? candidates.find(({ node }) => (node as ClassNode).args === DYNAMIC_ARGS) ?? candidates[0];
  }

  /** The first listed array or tuple type that an array fits. */
  ofArray(value: readonly unknown[]): KnownType | undefined {
    return this.listed.find(({ node }) => ['array', 'tuple', 'pairs'].includes(node.kind) && fits(node, value));
  }

  private fitsArguments(node: ClassNode, value: Properties): boolean {
    return this.resolver
      .contract(node)
      .declared.members.every(
        ({ key, types, writable }) => !writable || (value[key] ?? null) === null || fits(types.write, value[key]),
      );
  }

  private formsOf(name: string): readonly string[] {
    const { typeNameForms } = this.resolver.settings;
    return typeNameForms ? guarded('typeNameForms', () => typeNameForms(name)) : [name];
  }

  private describe(name: string, node: TypeNode): KnownType {
    const { resolver } = this;
    const structural =
      node.kind === 'class'
        ? !resolver.contract(node).usesToJson
        : ['dictionary', 'array', 'set', 'pairs'].includes(node.kind) ||
          (node.kind === 'tuple' && resolver.settings.tupleValues === 'items');
    return { name, node, takesMeta: structural && !resolver.converters(node).some(hasValueForm) };
  }
}
