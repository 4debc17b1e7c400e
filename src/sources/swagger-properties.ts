import { lineage } from '../support/value-kind';
import { isArray, type Class, type Properties } from '../support/values';

// What the user has told @nestjs/swagger of a class's members. It is read from that package's metadata, so the package
// is never loaded.

const PROPERTY = 'swagger/apiModelProperties';

/** The static method that Swagger's compiler plugin adds to a class. */
const PLUGIN_FACTORY = '_OPENAPI_METADATA_FACTORY';

/** The options of each `@ApiProperty`, over those from the plugin. */
export function propertyOptionsOf(type: Class): Map<string, Properties> {
  const prototype = type.prototype as object;
  const options = new Map<string, Properties>();
  for (const level of lineage(type).filter((candidate) => Object.hasOwn(candidate, PLUGIN_FACTORY))) {
    const made = (level as unknown as Record<string, () => Record<string, Properties>>)[PLUGIN_FACTORY]!();
    for (const [key, given] of Object.entries(made)) options.set(key, given);
  }
  for (const entry of (Reflect.getMetadata(`${PROPERTY}Array`, prototype) ?? []) as string[]) {
    const key = entry.slice(1);
    options.set(key, { ...options.get(key), ...(Reflect.getMetadata(PROPERTY, prototype, key) as Properties) });
  }
  return options;
}

/** The class that the option `type` names: `Role`, `[Role]`, or an arrow that gives either. */
export function documentedClass(type: unknown): Class | undefined {
  if (isArray(type)) return isArray(type[0]) ? undefined : documentedClass(type[0]);
  if (typeof type !== 'function') return undefined;
  return type.prototype === undefined ? documentedClass((type as () => unknown)()) : type;
}
