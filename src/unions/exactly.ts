import type { Output } from '../session/output';
import { isPlainObject } from '../support/value-kind';
import { cached, derive, isLeftOut, isObject } from '../support/values';
import { ClassNode } from '../types/class-node';
import { DictionaryType } from '../types/dictionary/dictionary';
import { isConverted, type Resolver, type TypeNode } from '../types/type';
import { objectionOf } from './match';
import { classAlternative } from './matchers';
import { RecursiveType } from './recursive';

const copies = new WeakMap<Output, Map<TypeNode, TypeNode>>();

/**
 * A copy of a type with a stricter `fits`, which also checks ranges and formats. A plain object fits a class if it has
 * no unknown property, or has one that the class hides. The answers are kept for the call, so that nested unions ask
 * once.
 */
export function exactly(node: TypeNode, resolver: Resolver, out: Output): TypeNode {
  const known = cached(copies, out, () => new Map<TypeNode, TypeNode>());
  return known.get(node) ?? cached(known, node, () => derive(node, { fits: exactTest(node, resolver, out) }));
}

function exactTest(node: TypeNode, resolver: Resolver, out: Output): (value: unknown) => boolean {
  if (node instanceof RecursiveType) return (value) => exactly(node.target(), resolver, out).fits(value);
  if (isConverted(node, resolver)) return (value) => node.fits(value);
  if (node instanceof ClassNode) {
    const asClass = classAlternative(node, resolver);
    return (value) => {
      const standIn = isPlainObject(value) ? asClass.matchStandIn(value, out) : undefined;
      return standIn ? standIn.match < 1 || standIn.hidden.length > 0 : node.fits(value);
    };
  }
  if (node.children().length > 0) {
    const copy = node.withChildren((child) => exactly(child, resolver, out));
    if (copy instanceof DictionaryType) {
      const { key, value: values } = copy;
      const isEntry = ([name, item]: [string, unknown]): boolean =>
        isLeftOut(item) || ((key?.fits(key.keyOfProperty(name)) ?? true) && values.fits(item));
      return (value) =>
        isPlainObject(value) ? copy.takesContainer(value) && Object.entries(value).every(isEntry) : copy.fits(value);
    }
    if (node.kind !== 'union') return (value) => copy.fits(value);
    const answers = new WeakMap<object, boolean>();
    return (value) => (isObject(value) ? cached(answers, value, () => copy.fits(value)) : copy.fits(value));
  }
  // A scalar's key codec checks a value as its codec does, and writes nothing.
  const keys = node.kind === 'literal' ? undefined : node.keyCodec?.(resolver, {});
  return (value) => {
    try {
      if (!node.fits(value)) return false;
      keys?.format(value, out);
      return true;
    } catch (error) {
      objectionOf(error);
      return false;
    }
  };
}
