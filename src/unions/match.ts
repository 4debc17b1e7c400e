import { Token } from '../formats/reader';
import { readLabel, type Input } from '../session/input';
import { REFERENCE_NAMES, unescapeName, VALUES } from '../session/meta';
import type { Session } from '../session/session';
import { Fault } from '../support/fault';
import { isPlainObject } from '../support/value-kind';
import { isArray, isObject } from '../support/values';

/** Makes the fault that says why a type cannot read a value. Most are never asked for, and a fault is costly. */
export type Objection = () => Fault;

/**
 * How well a value fits a type: 0 if perfectly, 1 more for each member that a class leaves unknown, and a fraction for
 * lesser flaws and those further down. With a number the value has been consumed, and with an objection the reader
 * stands at the flaw.
 */
export type Match = number | Objection;

/** Looks a value over for one type. It makes no instance, and so runs no hook and no setter. */
export interface Matcher {
  /** The tokens that the type writes. */
  readonly tokens: number;
  readonly isClass?: boolean;
  /** `target` is the value that `populate` would merge into. */
  match(input: Input, target?: unknown): Match;
}

/** Any number of lesser flaws, as a fraction that is less than one unknown member. */
export function lesser(flaws: number): number {
  return flaws / (flaws + 1);
}

/** Passes over the value, which fits. */
export function accept({ reader }: Input): 0 {
  reader.skip();
  return 0;
}

/** The objection that a fault makes, unless it must end the call. */
export function objectionOf(error: unknown): Objection {
  if (!(error instanceof Fault) || error.fatal) throw error;
  return () => error;
}

/** The names that mean metadata under the settings. */
function reservedIn({ settings, inKey }: Session): readonly string[] {
  const references = settings.references === 'preserve' && !inKey ? REFERENCE_NAMES : [];
  return settings.typeNames === 'dynamic' ? references : [...references, '$type'];
}

/** The name of the member or key that a wire name stands for. Nothing for metadata. */
export function dataName(name: string, session: Session): string | undefined {
  if (!name.startsWith('$')) return name;
  const reserved = reservedIn(session);
  return reserved.includes(name) ? undefined : unescapeName(name, { reserved });
}

/** The next token. An object that only wraps a list, to give it an `$id` or a `$type`, counts as an array. */
export function nextToken(input: Input): Token {
  const token = input.reader.peek();
  const has = (name: string): unknown => input.find(name, () => true);
  const [first] = token === Token.Object ? reservedIn(input) : [];
  return first !== undefined && (first !== '$type' || has(first)) && has(VALUES) ? Token.Array : token;
}

/** The id that the next value refers to, if it is a reference. */
export function referenceAt(input: Input): string | undefined {
  const mayRefer = input.settings.references === 'preserve' && !input.inKey && input.reader.peek() === Token.Object;
  return mayRefer ? input.find('$ref', readLabel)?.value : undefined;
}

/** The object in memory that stands next, unless it is plain data. */
export function instanceAt({ reader }: Input): object | undefined {
  const held = reader.instanceInMemory();
  return isObject(held) && !isArray(held) && !isPlainObject(held) ? held : undefined;
}
