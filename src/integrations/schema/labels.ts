import { mapChildren, type Class, type TypeNode } from '../../internal';
import { capitalized } from './view';

function childrenOf(node: TypeNode): TypeNode[] {
  const children: TypeNode[] = [];
  mapChildren(node, (child) => (children.push(child), child));
  return children;
}

/** How many types a type is made of. */
export function sizeOf(node: TypeNode): number {
  return childrenOf(node).reduce((size, child) => size + sizeOf(child), 1);
}

/** A type in words, for a definition's name: `PageOfArrayOfItem`. */
export function labelOf(node: TypeNode, nameOf: (type: Class) => string): string {
  const range = 'range' in node ? node.range : undefined;
  const own = node.kind === 'class' ? nameOf(node.source) : capitalized(range?.name ?? node.kind);
  const parts = childrenOf(node).map((child) => labelOf(child, nameOf));
  return parts.length > 0 ? `${own}Of${parts.join('And')}` : own;
}
