import {
  applyTransforms,
  cached,
  ClassNode,
  DictionaryType,
  EachType,
  engineOf,
  hasPrefix,
  isArray,
  isMap,
  isObject,
  isPlainObject,
  isSet,
  JSON_TYPE,
  nodeOf,
  nonNullable,
  takesPart,
  UntypedType,
  ValueMap,
  type Contract,
  type TypeNode,
} from '../../../internal';
import type { ResponsePlan } from './plan';

/**
 * A handler's result for a template: its own objects, with their names, getters and methods, seen through proxies that
 * leave out the members which its JSON would not have.
 */
export function templateModel(model: unknown, { serializer, call }: ResponsePlan): unknown {
  const { registry } = engineOf(serializer);
  const proxies = new Map<object, Map<Contract | undefined, object>>();

  function show(value: unknown, type: TypeNode): unknown {
    if (!isObject(value)) return value;
    const node = nonNullable(type);
    const partType = node instanceof EachType ? node : (node.children().at(-1) ?? JSON_TYPE);
    if (isArray(value))
      return Object.assign(
        value.slice(),
        Object.fromEntries(Object.entries(value).map(([at, item]) => [at, show(item, partType)])),
      );
    if (isSet(value)) return new Set([...value].map((item) => show(item, partType)));
    if (isMap(value)) {
      const entries = [...value].map(([key, item]) => [show(key, JSON_TYPE), show(item, partType)] as const);
      return value instanceof ValueMap ? new ValueMap(entries) : new Map(entries);
    }
    const own = registry.typeOf(value);
    if (!(own instanceof ClassNode) && !isPlainObject(value)) return value;
    const stated = node instanceof EachType ? node.inner : node instanceof UntypedType ? node.hints.hint : node;
    const classes = [own, stated].filter((one) => one instanceof ClassNode).map((one) => registry.contract(one));
    // A value such as a Decimal is whole, and its methods may need the very object.
    if (own instanceof ClassNode && 'toJSON' in value && !classes.some(({ decorated }) => decorated)) return value;
    // The instance's own class says all that a class above it does.
    if (classes[1] && value instanceof classes[1].type) classes.pop();
    const byClass = cached(proxies, value, () => new Map<Contract | undefined, object>());
    return cached(byClass, classes.at(-1), () => proxyOf(value, classes, node instanceof DictionaryType && partType));
  }

  /** `valueType` is set for a record. */
  function proxyOf(object: object, classes: readonly Contract[], valueType: TypeNode | false): object {
    const isEmptied = call.writesUntypedObjectsEmpty === true && classes.length === 0 && !valueType;
    const hides = (key: string | symbol): boolean =>
      typeof key === 'string' &&
      (isEmptied ||
        hasPrefix(key, call.excludePrefixes) ||
        classes.map((contract) => contract.member(key)).some((member) => !member.writable || !takesPart(member, call)));
    // Express adds `_locals` to the model, which then stands on the proxy's own target.
    return new Proxy(Object.create(Object.getPrototypeOf(object) as object | null) as object, {
      get(added, key): unknown {
        if (Object.hasOwn(added, key)) return Reflect.get(added, key);
        const value: unknown = Reflect.get(object, key);
        if (typeof value === 'function' && !Object.hasOwn(object, key))
          return key === 'constructor' || classes.length === 0
            ? value
            : (...args: unknown[]) => show(Reflect.apply(value, object, args), JSON_TYPE);
        if (hides(key)) return undefined;
        const member = typeof key === 'string' ? classes.at(-1)?.member(key) : undefined;
        if (member === undefined || !(key in object || member.exposed)) return show(value, valueType || JSON_TYPE);
        const { transforms, types } = member;
        return show(
          applyTransforms(transforms.write, 'write', member.key, value, () => object, call),
          types.write,
        );
      },
      set: (added, key, value: unknown) =>
        Reflect.defineProperty(added, key, { value, writable: true, enumerable: true, configurable: true }),
      has: (added, key) => Object.hasOwn(added, key) || (key in object && !hides(key)),
      ownKeys: (added) => [
        ...new Set([...Reflect.ownKeys(object).filter((key) => !hides(key)), ...Reflect.ownKeys(added)]),
      ],
      getOwnPropertyDescriptor(added, key): PropertyDescriptor | undefined {
        const found = hides(key) ? undefined : Reflect.getOwnPropertyDescriptor(object, key);
        const get = (): unknown => this.get?.(added, key, undefined);
        return (
          Reflect.getOwnPropertyDescriptor(added, key) ??
          (found && { get, enumerable: found.enumerable, configurable: true })
        );
      },
    });
  }

  return show(model, nodeOf(call.type));
}
