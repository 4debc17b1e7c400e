import { isObject } from '../support/values';

/** The value of a discriminator, an `$id` or a `$type`. */
export type Tag = string | number | boolean;

/**
 * Metadata such as `$id`, `$type` or a discriminator shares an object with the data. Whoever deals with it passes
 * one of these to the codec that reads or writes the rest.
 */
interface Meta {
  /** Names that mean metadata here. Data spelled like one gets one more `$` on the wire. */
  readonly reserved: readonly string[];
}

export interface WriteMeta extends Meta {
  /** To be written first. */
  readonly members: readonly (readonly [name: string, value: Tag])[];
}

export interface ReadMeta extends Meta {
  /** Names that have been dealt with. */
  readonly claimed: readonly string[];
  /** The name of a tag that chose a fallback class. It is data if the class has a place for it. */
  readonly unknownTag?: string;
  /** The `$id` to file the value under, as soon as it exists. */
  readonly id?: string | undefined;
  /** An existing value to merge into. */
  readonly target?: unknown;
  /** The target is part of an immutable object, so it is a copy of it that is merged into. */
  readonly copiesTarget?: boolean;
}

export const NO_READ_META: ReadMeta = { reserved: [], claimed: [] };
export const NO_WRITE_META: WriteMeta = { reserved: [], members: [] };

export const VALUES = '$values';
export const REFERENCE_NAMES: readonly string[] = ['$id', '$ref', VALUES];

function isReserved(name: string, meta: Meta | undefined): boolean {
  return meta !== undefined && name.startsWith('$') && meta.reserved.includes(name.replace(/^\$+/, '$'));
}

export function escapeName(name: string, meta: Meta | undefined): string {
  return isReserved(name, meta) ? `$${name}` : name;
}

export function unescapeName(name: string, meta: Meta | undefined): string {
  return isReserved(name, meta) && name.startsWith('$$') ? name.slice(1) : name;
}

/** Tells a codec to merge into this value, if it is an object. */
export function mergingInto(target: unknown, copiesTarget = false): ReadMeta | undefined {
  return isObject(target) ? { ...NO_READ_META, target, copiesTarget } : undefined;
}
