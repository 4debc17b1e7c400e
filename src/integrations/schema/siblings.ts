import {
  BOOLEAN_TYPE,
  isConverted,
  nonNullable,
  numberOfProperty,
  SiblingChoice,
  type Contract,
  type Member,
  type Placement,
  type TypeNode,
} from '../../internal';
import type { SchemaContext } from './context';
import type { JsonSchema } from './dialect';

/** For a member with a `t.byMember`: that its value is of the type which its sibling's value chooses. */
export function siblingCondition(
  placement: Placement,
  placements: readonly Placement[],
  contract: Contract,
  describer: SchemaContext,
): JsonSchema[] {
  const { member, within } = placement;
  const owner = within.reduce((outer, inlined) => outer.inlined(inlined), contract);
  const choice = SiblingChoice.of(member.types.read, member.key, owner);
  const beside = placements.find(
    (other) =>
      other.member.key === choice?.sibling.key && String(other.within.map(keyOf)) === String(within.map(keyOf)),
  );
  const labelType = beside && nonNullable(beside.member.types.read);
  if (!choice || !beside || !labelType || isConverted(labelType, describer.registry)) return [];

  const shape = labelType.shape(describer.registry);
  // The sibling's own schema says which of a text's forms is valid.
  const formsOf = (label: string): unknown[] =>
    shape.kind === 'enum'
      ? [shape.spelling.format(labelType.keyOfProperty(label))]
      : [...new Set([label, numberOfProperty(label), BOOLEAN_TYPE.keyOfProperty(label)])];
  const branch = (labels: JsonSchema, type: TypeNode | undefined, isDefault: boolean): JsonSchema => ({
    allOf: [
      at(beside.path, labels, !isDefault),
      at(placement.path, type ? describer.dialect.nullable(describer.schemaOf(type)) : { enum: [null] }, false),
    ],
  });
  const initial = String(beside.member.initial);
  const listed = [...choice.types.keys()].flatMap(formsOf);
  const branches = Array.from(choice.types, ([label, type]) =>
    branch({ enum: formsOf(label) }, type, label === initial),
  );
  const others = listed.length > 0 ? { not: { enum: listed } } : {};
  return [{ anyOf: [...branches, branch(others, choice.fallback, !choice.types.has(initial))] }];
}

function keyOf({ key }: Member): string {
  return key;
}

/** That what stands at this path, if anything, has this schema. */
function at(path: readonly string[], schema: JsonSchema, isRequired: boolean): JsonSchema {
  return path.reduceRight<JsonSchema>(
    (inner, name) => ({ properties: { [name]: inner }, ...(isRequired && { type: 'object', required: [name] }) }),
    schema,
  );
}
