import { declarationError } from '../support/errors';
import { lineage, sourceText } from '../support/value-kind';
import { construct, type Class, type Properties } from '../support/values';
import { propertyOptionsOf } from './swagger-properties';
import { classesIn, transformerStorage } from './transformer-storage';
import { validatorStorage } from './validator-storage';

// Nest's mapped types are classes of their own that extend nothing. Their constructors make an instance of the
// source and copy its defaults, and only that call, and the name of a `PartialType`, tell them from other classes.
const COPIES_DEFAULTS =
  /\binheritPropertyInitializers\b|^class[^{]*\{constructor\(\)\{[\w$]+(?:\.forEach\(\(?[\w$]+\)?=>\{[\w$]+)?\(this,[\w$,]+\)(?:\}\))?\}\}$/;

function isMappedType(type: Class): boolean {
  return COPIES_DEFAULTS.test(sourceText(type));
}

/** Whether `PartialType` or `DeepPartialType` made this class. */
export function isPartialType(type: Class): boolean {
  return typeof type.name === 'string' && /^(?:Deep)?Partial/.test(type.name) && isMappedType(type);
}

/**
 * The members that one of @nestjs/swagger's mapped types took for their `@ApiProperty`, each with its class where one
 * is named. Without a default or another decorator, that is all that is left of a field.
 */
export function documentedMembers(type: Class): [key: string, type: unknown][] {
  if (!isMappedType(type)) return [];
  return [...propertyOptionsOf(type)].map(([key, options]) => {
    const named = options['isArray'] ? Array : options['type'];
    return [key, typeof named === 'function' && named.prototype !== undefined ? named : undefined];
  });
}

/**
 * A mapped type inherits decorators through the copy of class-transformer that Nest has loaded. Throws if that is not
 * the copy that we write to, since the class would then have lost them.
 */
export function requireTrail(type: Class): void {
  if (!isMappedType(lineage(type)[0] ?? type)) return;
  const known = classesIn(transformerStorage());
  if (known.length === 0 || known.some(isMappedType)) return;
  throw declarationError(
    `${type.name} is a mapped type, and class-transformer is loaded twice, so it may have lost an @Exclude or a @JsonIgnore. ` +
      "Install one copy. In a bundle, resolve 'class-transformer' to 'class-transformer/cjs', or leave it external.",
  );
}

/**
 * The properties of a new instance whose values came by way of a `PartialType`, at any depth of mapping and whatever
 * decorates them. They are found by making one more instance while every partial class refuses the copied defaults.
 */
export function partialDefaults(type: Class, instance: Properties): string[] {
  const base = lineage(type)[0] ?? type;
  if (!isMappedType(base)) return [];
  const decorated = [...classesIn(transformerStorage()), ...(validatorStorage()?.validationMetadatas?.keys() ?? [])];
  const partials = [...new Set([base, ...decorated])].filter(
    (candidate): candidate is Class => typeof candidate === 'function' && isPartialType(candidate),
  );
  const refusedIn = (made: Class, full: Properties): string[] => {
    const keys = Object.keys(full).filter((key) => full[key] !== undefined);
    const undo = partials.flatMap(({ prototype }) => keys.map((key) => refuseCopy(prototype as object, key)));
    try {
      const withoutCopies = construct(made);
      return keys.filter((key) => withoutCopies[key] === undefined);
    } finally {
      for (const step of undo) step();
    }
  };
  try {
    return refusedIn(type, instance);
  } catch {
    // The subclass's constructor needs a default, so only the mapped type itself can be asked.
    return refusedIn(base, construct(base));
  }
}

/**
 * Makes instances ignore the default that a mapped type copies to this property, and returns the way to undo that.
 * The copy reads the property before it assigns, which a subclass's own assignment does not.
 */
function refuseCopy(prototype: object, key: string): () => void {
  if (Object.hasOwn(prototype, key)) return () => undefined;
  const looked = new WeakSet<object>();
  Object.defineProperty(prototype, key, {
    configurable: true,
    get(this: object): void {
      looked.add(this);
    },
    set(this: object, value: unknown): void {
      if (!looked.delete(this))
        Object.defineProperty(this, key, { value, writable: true, enumerable: true, configurable: true });
    },
  });
  return () => Reflect.deleteProperty(prototype, key);
}
