import { bindingOf } from './classes/binding';
import { contractOf } from './members/contract';
import type { Direction } from './members/member';
import { ClassNode } from './types/class-node';
import { DictionaryType } from './types/dictionary/dictionary';
import { isConverted, type Resolver, type TypeNode } from './types/type';
import { UntypedType } from './types/untyped';
import { UnionCodec } from './unions/union';

/** A generic class may hold itself with ever larger arguments, so a class is visited under only so many of them. */
const MOST_VISITS = 8;

/** Throws the ContractError of any class that a type leads to, without reading or writing anything. */
export function checkContracts(resolver: Resolver, root: TypeNode, direction: Direction): void {
  const visited = new Map<object, Set<object>>();

  const visitClass = (node: ClassNode): void => {
    const { contract, reader, writer } = bindingOf(node, resolver);
    const contracts = visited.get(node.source) ?? new Set();
    if (contracts.has(contract) || contracts.size >= MOST_VISITS || contract.usesToJson) return;
    visited.set(node.source, contracts.add(contract));
    const subtypes = [...contract.hierarchies, ...(node.hierarchy ? [node.hierarchy] : [])].flatMap(
      ({ types }) => types,
    );
    for (const [, source] of subtypes) visit(node.forSubtype(source));
    // The base of a hierarchy may never be made itself.
    if (subtypes.length > 0 && contract.known.failure) return;
    (direction === 'read' ? reader : writer).check();
    for (const member of contract.known.all)
      if (direction === 'read' ? member.readable : member.writable) visit(member.types[direction]);
  };

  const visit = (node: TypeNode): void => {
    const codec = resolver.codec(node);
    if (isConverted(node, resolver)) return;
    if (codec instanceof UnionCodec && direction === 'read') codec.checkClasses();
    const hint = node instanceof UntypedType ? node.hints.hint : undefined;
    // A key's class may have a converter for keys alone.
    if (node instanceof DictionaryType) visit(node.value);
    else if (node instanceof ClassNode) visitClass(node);
    else if (hint && contractOf(hint, resolver).decorated) visit(hint);
    else node.children().forEach(visit);
  };

  visit(root);
}
