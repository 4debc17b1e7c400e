import { ClassNode, type Class, type TypeNode } from '../../internal';
import { capitalized } from './view';

/** How many types a type is made of. */
export function sizeOf(node: TypeNode): number {
  return node.children().reduce((size, child) => size + sizeOf(child), 1);
}

/** A type in words, for a definition's name: `PageOfArrayOfItem`. */
export function labelOf(node: TypeNode, nameOf: (type: Class) => string): string {
  const own = node instanceof ClassNode ? nameOf(node.source) : capitalized(node.kind);
  const parts = node.children().map((child) => labelOf(child, nameOf));
  return parts.length > 0 ? `${own}Of${parts.join('And')}` : own;
}
