import { lineage } from '../support/value-kind';
import { callMethod, isArray, isObject, type Class, type Properties } from '../support/values';
import { prototypeMetadata } from './store';

// What the user has told @nestjs/swagger of a class's members. It is read from that package's metadata, so the package
// is never loaded.

const PROPERTY = 'swagger/apiModelProperties';

/** The static method that Swagger's compiler plugin adds to a class. */
const PLUGIN_FACTORY = '_OPENAPI_METADATA_FACTORY';

/** The options of each `@ApiProperty`, over those from the plugin. */
export function propertyOptionsOf(type: Class): Map<string, Properties> {
  const options = new Map<string, Properties>();
  for (const level of lineage(type).filter((candidate) => Object.hasOwn(candidate, PLUGIN_FACTORY))) {
    for (const [key, given] of Object.entries(callMethod(level, PLUGIN_FACTORY) ?? {}))
      options.set(key, isObject(given) ? { ...given } : {});
  }
  const listed = prototypeMetadata(`${PROPERTY}Array`, type);
  // Each entry is a colon and the property's name.
  for (const key of isArray(listed) ? listed.map((entry) => String(entry).slice(1)) : [])
    options.set(key, { ...options.get(key), ...(prototypeMetadata(PROPERTY, type, key) ?? {}) });
  return options;
}

/** The class that the option `type` names: `Role`, `[Role]`, or an arrow that gives either. */
export function documentedClass(type: unknown): Class | undefined {
  if (isArray(type)) return isArray(type[0]) ? undefined : documentedClass(type[0]);
  if (typeof type !== 'function') return undefined;
  return type.prototype === undefined ? documentedClass(Reflect.apply(type, undefined, [])) : type;
}
