import { Descriptor } from '../options/descriptor';
import type { TypeDescriptor } from '../options/infer';
import type { TypeNode } from './type';

/**
 * `make` runs on first use, when the classes that it names have been defined. It is handed the way to resolve them, so
 * that a module which only declares types does not import the code that reads and writes classes.
 */
export function describeLater<T>(make: (resolve: (type: unknown) => TypeNode) => TypeNode): TypeDescriptor<T> {
  return new Descriptor(make) as unknown as TypeDescriptor<T>;
}
