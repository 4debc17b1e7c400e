import type { EnumLike } from '../../options/infer';
import { cached } from '../../support/values';

export type EnumValue = string | number;

const members = new WeakMap<EnumLike, readonly (readonly [string, EnumValue])[]>();

/** An enum's names and values in the order declared, without the compiler's reverse entries or merged functions. */
export function enumMembers(source: EnumLike): readonly (readonly [name: string, value: EnumValue])[] {
  return cached(members, source, () =>
    Object.entries(source).filter(([name, value]) => {
      const isReverse =
        typeof value === 'string' && typeof source[value] === 'number' && String(source[value]) === name;
      return !isReverse && (typeof value === 'string' || typeof value === 'number');
    }),
  );
}
