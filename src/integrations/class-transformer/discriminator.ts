import type { Class, Properties, TransformerOptions, TypeEntry } from '../../internal';

export type Discriminator = NonNullable<TransformerOptions['discriminator']>;

/** A discriminator's property and value, to be written as if the instance had them. */
export interface Tag {
  readonly property: string;
  readonly name: string;
}

/** Stands where a class would, for an array whose elements each choose their own. */
export class TaggedElements {
  constructor(
    readonly entry: TypeEntry,
    readonly discriminator: Discriminator,
  ) {}
}

export function discriminatorOf({ options }: TypeEntry): Discriminator | undefined {
  const discriminator = options?.discriminator;
  return discriminator?.property && discriminator.subTypes ? discriminator : undefined;
}

export function classTagged({ property, subTypes }: Discriminator, data: Properties): Class | undefined {
  return subTypes.find(({ name }) => name === data[property])?.value;
}

/** Only the very class counts, not a subclass of it. */
export function tagFor({ property, subTypes }: Discriminator, type: unknown): Tag | undefined {
  const listed = subTypes.find(({ value }) => value === type);
  return listed && { property, name: listed.name };
}

/** A shallow copy, where class-transformer would delete the tag from the caller's object. */
export function withoutTag(data: object, property: string): object {
  const copy = Array.isArray(data) ? [] : (Object.create(Object.getPrototypeOf(data) as object | null) as object);
  for (const key of Reflect.ownKeys(data)) {
    const descriptor = Object.getOwnPropertyDescriptor(data, key);
    if (key !== property && descriptor !== undefined) Object.defineProperty(copy, key, descriptor);
  }
  return copy;
}

/** A shallow copy, where class-transformer would set the tag on the caller's instance. */
export function withTag(instance: object, { property, name }: Tag): object {
  if ((instance as Properties)[property] === name) return instance;
  return Object.create(Object.getPrototypeOf(instance) as object | null, {
    ...Object.getOwnPropertyDescriptors(instance),
    [property]: { value: name, writable: true, enumerable: true, configurable: true },
  }) as object;
}
