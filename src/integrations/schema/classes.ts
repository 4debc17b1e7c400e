import {
  ArrayType,
  bindingOf,
  cached,
  DateType,
  EachType,
  isConverted,
  isVisible,
  isWritten,
  JSON_TYPE,
  Mistakes,
  nonNullable,
  STRING_TYPE,
  takesPart,
  TYPE,
  UntypedType,
  type ClassNode,
  type Contract,
  type Member,
  type Placement,
  type Tag,
  type TypeNode,
} from '../../internal';
import type { SchemaContext } from './context';
import type { Definition } from './definitions';
import { anyOf, enumOf, type JsonSchema } from './dialect';
import { sizeOf } from './labels';
import { inlineConditions, ObjectSchema, otherMembers } from './members';
import { siblingCondition } from './siblings';
import { variantsOf, type Tagging, type Variant } from './variants';

/** A generic class that holds itself with ever larger arguments has no end. It is untyped below this many levels. */
const MOST_GROWTH = 4;

/** Describes classes, each once, as definitions. */
export class ClassSchemas {
  private readonly definitions = new Map<Contract, Map<string, Definition>>();
  /** The classes being described. */
  private readonly open: ClassNode[] = [];

  constructor(private readonly describer: SchemaContext) {}

  /** Whatever can stand where this class is declared. */
  schemaOf(given: ClassNode): JsonSchema {
    const { describer } = this;
    const node = this.keepsGrowing(given) ? given.withArgs([]) : given;
    if (describer.writes && describer.registry.contract(node).usesToJson && !node.hierarchy) return {};
    const variants = this.variantsOf(node);
    if (isAlone(node, variants))
      return describer.referable(this.wrapped(this.objectOf(node, variants[0]!), variants[0]!));
    // A member's own list of subtypes belongs to no class, so it has no name.
    if (node.hierarchy) return describer.referable(this.unionOf(node, variants));
    const union = this.define(node, 'union', '', () => this.unionOf(node, variants));
    return describer.referable(union.reference);
  }

  private keepsGrowing(node: ClassNode): boolean {
    const sizes = new Set(this.open.filter(({ source }) => source === node.source).map(sizeOf));
    return [...sizes].filter((size) => size < sizeOf(node)).length >= MOST_GROWTH;
  }

  private variantsOf(node: ClassNode): Variant[] {
    const { registry, view, writes } = this.describer;
    return variantsOf(node, registry, writes && view.declaredOnly === true && node.source !== Object);
  }

  private define(node: ClassNode, key: string, suffix: string, make: (into: Definition) => JsonSchema): Definition {
    const { describer } = this;
    const known = cached(this.definitions, describer.registry.contract(node), () => new Map<string, Definition>());
    let definition = known.get(key);
    if (definition === undefined) {
      known.set(key, (definition = describer.newDefinition(node.source, node, suffix)));
      this.open.push(node);
      definition.schema = make(definition);
      this.open.pop();
    }
    return definition;
  }

  private unionOf(declared: ClassNode, variants: readonly Variant[]): JsonSchema {
    const { describer } = this;
    const converted: JsonSchema[] = [];
    const objects: [Definition, Variant][] = [];
    for (const variant of variants) {
      const node = declared.forSubtype(variant.type);
      if (describer.writes && isConverted(node, describer.registry)) converted.push(describer.schemaOf(node));
      else objects.push([this.objectOf(node, variant), variant]);
    }
    if (objects.length === 0) return converted.length > 0 ? anyOf(converted) : { not: {} };
    const oneOf = objects.map(([definition, variant]) => this.wrapped(definition, variant));
    return anyOf([{ oneOf, ...(describer.dialect.isOpenApi && discriminatorOf(objects)) }, ...converted]);
  }

  /** A variant's object, inside its wrapper if it has one. */
  private wrapped({ reference }: Definition, { taggings }: Variant): JsonSchema {
    const { describer } = this;
    const metadata = [
      ...describer.idProperty(),
      ...(describer.namesTypes ? [[TYPE, { type: 'string' }] as const] : []),
    ];
    const wrappers = wrapperTags(taggings).map((tag) => {
      const name = describer.wireName(String(tag));
      const properties = Object.fromEntries<JsonSchema>([...metadata, [name, reference]]);
      return { type: 'object', properties, required: [name], additionalProperties: false };
    });
    const isFallback = wrappers.length === 0 || taggings[0]?.otherwise !== undefined;
    if (wrappers.length === 0 || !isFallback) return anyOf(isFallback ? [reference] : wrappers);
    // A fallback that has a tag of its own also reads an object that has no tag.
    return anyOf([
      ...wrappers,
      ...(describer.writes ? [] : [{ allOf: [reference, withoutNames(taggings[0]?.otherwise ?? [])] }]),
    ]);
  }

  /** One class's own members, with its tags. */
  private objectOf(declared: ClassNode, { type, taggings }: Variant): Definition {
    const node = declared.forSubtype(type);
    // Where the class has subtypes, its name is their union's.
    const suffix = isAlone(node, this.variantsOf(node)) ? '' : 'Base';
    return this.define(node, JSON.stringify(taggings), suffix, (into) => this.describeObject(node, taggings, into));
  }

  private describeObject(node: ClassNode, taggings: readonly Tagging[], into: Definition): JsonSchema {
    const { describer } = this;
    const { contract, reader, writer } = bindingOf(node, describer.registry);
    (describer.writes ? writer : reader).check();
    // A wrapper has the metadata, so nothing inside it is escaped.
    const isWrapped = wrapperTags(taggings).length > 0;
    const namesType = describer.namesTypes && !taggings.some(({ discriminator }) => discriminator === TYPE);
    const wireName = (name: string): string => (isWrapped ? name : describer.wireName(name, namesType));
    const object = new ObjectSchema();
    for (const [name, schema] of isWrapped ? [] : describer.idProperty()) object.add([name], schema, false);
    if (namesType && !isWrapped) object.add([TYPE], { type: 'string' }, false);
    // The tags come first, as they are written.
    for (const { discriminator } of taggings)
      if (discriminator !== undefined) object.add([wireName(discriminator)], {}, false);
    const placements = contract
      .layoutOf(contract.known, describer.writes ? 'write' : 'read', new Mistakes())
      .placements.filter(({ member, within }) => [...within, member].every((one) => this.takesPart(one)))
      .map((placement) => {
        const {
          member,
          within,
          path: [first = '', ...rest],
        } = placement;
        const isOwn = within.length + rest.length === 0;
        const holdsTag = ({ discriminator, tags }: Tagging): boolean => discriminator === member.key && tags.length > 0;
        const name = wireName(isOwn && taggings.some(holdsTag) ? member.key : first);
        if (isOwn) into.members.set(name, member);
        return { ...placement, path: [name, ...rest] };
      });
    const isNeeded = ({ member }: Placement): boolean => member.required && !this.mayBeCutOut(this.typeOf(member));
    for (const placement of placements) {
      const isRequired = isNeeded(placement) && placement.within.every(({ required }) => required);
      object.add(placement.path, this.memberSchema(placement.member), isRequired);
    }
    for (const { discriminator, tags, otherwise } of taggings) {
      if (discriminator === undefined) {
        if (!isWrapped) for (const tag of otherwise ?? []) object.add([wireName(String(tag))], { not: {} }, false);
      } else if (otherwise === undefined) object.add([wireName(discriminator)], tagSchema(tags), true);
      else object.add([wireName(discriminator)], otherwise.length > 0 ? { not: { enum: otherwise } } : {}, false);
    }
    const conditions = [
      ...inlineConditions(placements, isNeeded),
      ...placements.flatMap((placement) => siblingCondition(placement, placements, contract, describer)),
    ];
    return {
      ...object.build((inner, isRequired) => this.pathSchema(contract, inner, isRequired)),
      ...(conditions.length > 0 && { allOf: conditions }),
      // A subclass under a `$type` brings members of its own.
      ...(!namesType && otherMembers(contract, [...object.properties.keys()], describer)),
    };
  }

  private memberSchema(member: Member): JsonSchema {
    const { describer } = this;
    const type = this.typeOf(member);
    if (member.nullable) return describer.dialect.nullable(describer.schemaOf(type));
    const schema = describer.schemaOf(nonNullable(type));
    // Swagger's own description of a required member is taken only where ours is empty.
    return member.required || Object.keys(schema).length > 0 ? schema : { not: { enum: [null] } };
  }

  /** An object that members' paths lead through. Null is read as an empty one, and `order: 'source'` writes it back. */
  private pathSchema(contract: Contract, schema: JsonSchema, isRequired: boolean): JsonSchema {
    const { writes, dialect } = this.describer;
    const closed = writes || contract.passesOverNestedNames ? schema : { ...schema, additionalProperties: false };
    return isRequired || (writes && contract.order !== 'source') ? closed : dialect.nullable(closed);
  }

  private takesPart(member: Member): boolean {
    const { view, writes } = this.describer;
    return (writes ? isWritten(member) : member.readable) && takesPart(member, view);
  }

  private typeOf({ types, typesFor, transforms }: Member): TypeNode {
    const { view, writes } = this.describer;
    if (typesFor !== undefined) return JSON_TYPE;
    if (!writes) return types.unconverted ? STRING_TYPE : types.read;
    if (transforms.write.some(({ options = {} }) => isVisible(options, view))) return JSON_TYPE;
    // It may hold its text or its value, and only a date is written alike from both.
    if (types.unconverted instanceof DateType) return types.unconverted;
    const { write, read } = types;
    const documented = write instanceof EachType && write.inner instanceof UntypedType && write.inner.hints.hint;
    if (documented && read instanceof ArrayType) return new ArrayType(documented);
    // It is written by its runtime type, of which the type that it is read as is all that is known.
    return write instanceof UntypedType || write instanceof EachType ? read : write;
  }

  /** Under `references: 'ignoreCycles'` a member that would close a cycle is left out, also a required one. */
  private mayBeCutOut(type: TypeNode): boolean {
    const { writes, registry } = this.describer;
    return writes && registry.settings.references === 'ignoreCycles' && type.isPrimitive() !== true;
  }
}

function wrapperTags(taggings: readonly Tagging[]): readonly Tag[] {
  return taggings.find(({ discriminator }) => discriminator === undefined)?.tags ?? [];
}

function withoutNames(tags: readonly Tag[]): JsonSchema {
  return { properties: Object.fromEntries(tags.map((tag) => [tag, { not: {} }])) };
}

function tagSchema(tags: readonly Tag[]): JsonSchema {
  const booleans = tags.filter((tag) => typeof tag === 'boolean');
  const others = tags.filter((tag) => typeof tag !== 'boolean');
  return anyOf([
    ...(others.length > 0 ? [enumOf(others)] : []),
    ...(booleans.length > 0 ? [{ type: 'boolean', enum: booleans }] : []),
  ]);
}

function isAlone(node: ClassNode, variants: readonly Variant[]): boolean {
  return variants.length === 1 && variants[0]!.type === node.source;
}

/** OpenAPI's keyword, which maps each string of one property to one schema. */
function discriminatorOf(objects: readonly (readonly [Definition, Variant])[]): JsonSchema {
  const propertyName = objects[0]![1].taggings.find((tagging, level) =>
    objects.some(([, { taggings }]) => JSON.stringify(taggings[level]) !== JSON.stringify(tagging)),
  )?.discriminator;
  const mapping = objects.flatMap(([definition, { taggings }]) =>
    (taggings.find(({ discriminator }) => discriminator === propertyName)?.tags ?? []).map(
      (tag) => [tag, definition] as const,
    ),
  );
  const tags = new Set(mapping.map(([tag]) => tag));
  const fits =
    propertyName !== undefined &&
    !objects.some(([, { taggings }]) => wrapperTags(taggings).length > 0) &&
    tags.size > 0 &&
    tags.size === mapping.length &&
    [...tags].every((tag) => typeof tag === 'string');
  if (!fits) return {};
  const byTag = Object.fromEntries(mapping.map(([tag, definition]) => [String(tag), definition]));
  return { discriminator: { propertyName, mapping: byTag } };
}
