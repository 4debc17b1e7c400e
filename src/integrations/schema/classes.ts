import {
  ArrayType,
  bindingOf,
  cached,
  DateType,
  DictionaryType,
  EachType,
  isConverted,
  isVisible,
  isWritten,
  JSON_TYPE,
  shapeOfType,
  STRING_TYPE,
  takesPart,
  TYPE,
  UntypedType,
  type ClassNode,
  type Contract,
  type Member,
  type TypeNode,
} from '../../internal';
import type { SchemaContext } from './context';
import type { Definition } from './definitions';
import { anyOf, enumOf, type JsonSchema } from './dialect';
import { sizeOf } from './labels';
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
    if (isAlone(node, variants)) return describer.referable(this.objectOf(node, variants[0]!).reference);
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
    const oneOf = objects.map(([definition]) => definition.reference);
    return anyOf([{ oneOf, ...(describer.dialect.isOpenApi && discriminatorOf(objects)) }, ...converted]);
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
    const namesType = describer.namesTypes && !taggings.some(({ discriminator }) => discriminator === TYPE);
    const wireName = (name: string): string => describer.wireName(name, namesType);
    const properties = new Map(describer.idProperty());
    if (namesType) properties.set(TYPE, { type: 'string' });
    const required = new Set<string>();
    // The tags come first, as they are written.
    for (const { discriminator } of taggings) properties.set(wireName(discriminator), {});
    for (const member of contract.known.members.filter((candidate) => this.takesPart(candidate))) {
      const holdsTag = ({ discriminator, tags }: Tagging): boolean => discriminator === member.key && tags.length > 0;
      const name = wireName(taggings.some(holdsTag) ? member.key : member.name);
      const type = this.typeOf(member);
      const schema = describer.schemaOf(type);
      into.members.set(name, member);
      properties.set(name, member.required ? schema : describer.dialect.nullable(schema));
      if (member.required && !this.mayBeCutOut(type)) required.add(name);
    }
    for (const { discriminator, tags, otherwise } of taggings) {
      const name = wireName(discriminator);
      if (otherwise === undefined) {
        properties.set(name, enumOf(tags));
        required.add(name);
      } else {
        properties.set(name, otherwise.length > 0 ? { not: { enum: otherwise } } : {});
      }
    }
    // A subclass under a `$type` brings members of its own.
    const additionalProperties = namesType ? undefined : this.otherMembers(contract);
    return {
      type: 'object',
      properties: Object.fromEntries(properties),
      ...(required.size > 0 && { required: [...required] }),
      ...(additionalProperties !== undefined && { additionalProperties }),
    };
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

  /** Output stays open, since a subclass or an undecorated property may add to it. */
  private otherMembers({ known, unknownMembers, isMadeFromMembers }: Contract): JsonSchema | false | undefined {
    const { describer } = this;
    const { extension, mayHaveErasedFields } = known;
    const type = extension?.types.read;
    if (type instanceof DictionaryType && (describer.writes ? extension?.writable : extension?.readable)) {
      const values = describer.elementOf(shapeOfType(type.value));
      return describer.writes ? describer.dialect.nullable(values) : values;
    }
    // A class that is made from its members may have fields that only an instance shows.
    const refuses =
      unknownMembers === undefined ? mayHaveErasedFields : unknownMembers === 'error' && !isMadeFromMembers;
    return refuses && !describer.writes ? false : undefined;
  }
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
  const fits = tags.size > 0 && tags.size === mapping.length && [...tags].every((tag) => typeof tag === 'string');
  return fits ? { discriminator: { propertyName, mapping: Object.fromEntries(mapping) } } : {};
}
