import { contractOf } from '../members/contract';
import { ClassNode } from '../types/class-node';
import type { Resolver, TypeNode } from '../types/type';

/** A generic class may hold itself with ever larger arguments, so the search gives up after so many classes. */
const MOST_CLASSES = 200;

/** Whether reading a type may run the user's code, other than constructors without arguments. In doubt it says yes. */
export function readingCallsBack(root: TypeNode, resolver: Resolver): boolean {
  const seen = new Set<object>();
  const callsBack = (node: TypeNode): boolean => {
    if (resolver.converters(node).length > 0 || seen.size > MOST_CLASSES) return true;
    if (!(node instanceof ClassNode)) return node.children().some(callsBack);
    const contract = contractOf(node, resolver);
    const { hooks, hierarchies, isMadeFromMembers } = contract;
    if (node.hierarchy !== undefined || hierarchies.length > 0 || isMadeFromMembers) return true;
    if (seen.has(contract)) return false;
    seen.add(contract);
    return (
      hooks.deserializing.length + hooks.deserialized.length > 0 ||
      contract.known.all.some(
        ({ readable, accessor, typesFor, transforms, types }) =>
          readable && (Boolean(accessor ?? typesFor) || transforms.read.length > 0 || callsBack(types.read)),
      )
    );
  };
  // Input may name any of the known types.
  return Object.keys(resolver.settings.knownTypes).length > 0 || callsBack(root);
}
