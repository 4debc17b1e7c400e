import type { Direction } from '../members/member';
import { hasValueForm } from '../options/converter';
import type { Registry } from '../registry';
import { mapChildren, type ClassNode, type TypeNode } from '../types/node';

/** A generic class may hold itself with ever larger arguments, so a class is visited under only so many of them. */
const MOST_VISITS = 8;

/** Throws the ContractError of any class that a type leads to, without reading or writing anything. */
export function checkContracts(registry: Registry, root: TypeNode, direction: Direction): void {
  const visited = new Map<object, Set<object>>();

  const visitClass = (node: ClassNode): void => {
    const { contract, reader, writer } = registry.binding(node);
    const contracts = visited.get(node.source) ?? new Set();
    if (contracts.has(contract) || contracts.size >= MOST_VISITS || contract.usesToJson) return;
    visited.set(node.source, contracts.add(contract));
    const subtypes = [...contract.hierarchies, ...(node.hierarchy ? [node.hierarchy] : [])].flatMap(
      ({ types }) => types,
    );
    for (const [, source] of subtypes) visit({ kind: 'class', source, args: node.args });
    // The base of a hierarchy may never be made itself.
    if (subtypes.length > 0 && contract.known.failure) return;
    (direction === 'read' ? reader : writer).check();
    const { members, extension } = contract.known;
    for (const member of [...members, ...(extension ? [extension] : [])])
      if (direction === 'read' ? member.readable : member.writable) visit(member.types[direction]);
  };

  const visit = (node: TypeNode): TypeNode => {
    registry.codec(node);
    if (registry.converters(node).some(hasValueForm)) return node;
    // A key's class may have a converter for keys alone.
    if (node.kind === 'dictionary') visit(node.value);
    else if (node.kind === 'class') visitClass(node);
    else if (node.kind === 'json' && node.hint && registry.contract(node.hint).decorated) visit(node.hint);
    else mapChildren(node, visit);
    return node;
  };

  visit(root);
}
