import { isObject, isPlainObject, propertyOptionsOf, type Class } from '../../../internal';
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

/** The classes that these handlers tell Swagger of, and their members' classes, by their names in the document. */
export function findModels(handlers: readonly Handler[]): Map<string, Class> {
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
  for (const handler of handlers) {
    add(handler.parameters.map(({ metatype }) => metatype));
    for (const target of [handler.owner, handler.method]) {
      add(Object.values(metadata<object>('swagger/apiResponse', target) ?? {}));
      add([metadata('swagger/apiExtraModels', target), metadata('swagger/apiParameters', target)]);
    }
  }
  return new Map([...found].map((type) => [modelName(type), type]));
}
