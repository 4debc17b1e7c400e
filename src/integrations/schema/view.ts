import type { Call } from '../../internal';

/** What a serializer reads, or what it writes. */
export type SchemaDirection = 'input' | 'output';

/** The calls that a schema describes. */
export interface View extends Pick<Call, 'groups' | 'version' | 'declaredOnly' | 'excludePrefixes'> {
  readonly direction: SchemaDirection;
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** For the names of definitions. It is empty for plain output. */
export function viewLabel({ groups = [], version, direction }: View): string {
  const parts = [...groups.map(capitalized), version === undefined ? '' : `V${version}`];
  return parts.join('') + (direction === 'input' ? 'Input' : '');
}
