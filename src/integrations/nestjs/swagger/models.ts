import {
  isObject,
  isPartialType,
  isPlainObject,
  propertyOptionsOf,
  type Class,
  type Properties,
} from '../../../internal';
import { metadata, type Handler } from '../handler';

// What the user has told @nestjs/swagger. It is read from that package's metadata, so the package is never loaded.

/** The options of `@ApiSchema`. */
export function schemaOptionsOf(type: Class): { name?: string; description?: string } {
  return (Reflect.getOwnMetadata('swagger/apiSchema', type) as object[] | undefined)?.at(-1) ?? {};
}

export function modelName(type: Class): string {
  return schemaOptionsOf(type).name ?? type.name;
}

export function isHidden(type: Class, key: string): boolean {
  return metadata('swagger/apiModelPropertyHidden', type.prototype as object, key) === true;
}

/** What Swagger's compiler plugin has recorded of a class's members or of a controller's methods. */
export function pluginFactsOf(type: Class): Record<string, Properties | undefined> | undefined {
  const factory: unknown = Reflect.get(type, '_OPENAPI_METADATA_FACTORY');
  return typeof factory === 'function' ? (Reflect.apply(factory, type, []) as Record<string, Properties>) : undefined;
}

/** The classes that Swagger's options name, and those that their members lead to. */
export function classesFrom(options: unknown): Set<Class> {
  const found = new Set<Class>();
  const add = (type: unknown): void => {
    if (Array.isArray(type)) type.forEach(add);
    else if (isPlainObject(type)) add(type['type']);
    else if (typeof type !== 'function') return;
    else if (!isObject(type.prototype)) add((type as () => unknown)());
    else if (!found.has(type)) {
      found.add(type);
      add(metadata('swagger/apiExtraModels', type));
      add([...propertyOptionsOf(type).values()]);
    }
  };
  add(options);
  return found;
}

/** The classes that these handlers tell Swagger of, and their members' classes, by their names in the document. */
export function findModels(handlers: readonly Handler[]): Map<string, Class> {
  const options = handlers.map((handler) => [
    handler.parameters.map(({ metatype }) => metatype),
    [handler.owner, handler.method].map((target) => [
      Object.values(metadata<object>('swagger/apiResponse', target) ?? {}),
      metadata('swagger/apiExtraModels', target),
      metadata('swagger/apiParameters', target),
    ]),
  ]);
  return new Map([...classesFrom(options)].map((type) => [modelName(type), type]));
}

/** The class that `DeepPartialType` has put in the place of a member's own, if the member's options name one. */
export function deepPartialOf(options: Properties): Class | undefined {
  const [type] = classesFrom(options);
  return type && isPartialType(type) && type.name.startsWith('Deep') ? type : undefined;
}
