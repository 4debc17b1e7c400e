import * as members from './t';

/**
 * Types beyond the plain ones. They nest as the field's own type does. For a smaller bundle, import the same members
 * with `import * as t from 'keywise/t'`.
 *
 * @example
 * ```ts
 * serializer.fromJson(json, t.map(Gender, [Invoice])); // Map<Gender, Invoice[]>
 * ```
 */
export const t: Readonly<typeof members> = Object.freeze({ ...members });
