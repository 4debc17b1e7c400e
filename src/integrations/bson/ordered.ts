import type { Properties } from '../../internal';

/**
 * An object that lists its names in this order. JavaScript moves integer names to the front, so for those it takes a
 * proxy. A Map would do for a sub-document, but the driver could not give it an `_id`, nor a caller index it.
 */
export function inOrder(object: Properties, names: readonly string[]): Properties {
  if (Object.keys(object).every((name, index) => name === names[index])) return object;
  return new Proxy(object, {
    ownKeys: (target) => [
      ...new Set([...names.filter((name) => Object.hasOwn(target, name)), ...Reflect.ownKeys(target)]),
    ],
  });
}
