import type { Input } from '../../session/input';
import { declarationError } from '../../support/errors';
import { Fault, guarded } from '../../support/fault';
import { ValueMap } from '../../support/value-map';
import { getOwn, isDate, isMap, isObject, isPlainObject, setOwn, type Properties } from '../../support/values';
import { describeKey, describeValue } from '../../support/wording';
import { capacityFault, MOST_PROPERTIES } from '../capacity';
import type { DictionaryForm } from './form';

export type Container = Map<unknown, unknown> | Properties;

/** Puts the entries that are read into their container, and knows which keys have come. */
export class Collector {
  readonly container: Container;
  readonly merges: boolean;
  private readonly map: Map<unknown, unknown> | undefined;
  /** Each key that has come, where the container cannot tell: it had entries, or it compares objects by identity. */
  private readonly seen: Map<unknown, unknown> | undefined;
  /** The keys that a target had before, by value, where it cannot find them so itself. */
  private readonly stored: Map<unknown, unknown> | undefined;
  private properties = 0;
  private texts: Map<string, unknown> | undefined;

  constructor(
    private readonly form: DictionaryForm,
    input: Input,
    target?: unknown,
  ) {
    const { container } = form.node.options;
    this.merges =
      target !== undefined &&
      (isMap(target)
        ? container !== 'record'
        : isPlainObject(target) && container !== 'map' && form.primitiveKeys !== false);
    if (this.merges && form.node.key === undefined && isMap(target)) requireStringKeys(target);
    if (this.merges) input.journal?.remember(target as object);
    // A frozen object inside the target is made anew, like an immutable instance.
    const copies = this.merges && !isMap(target) && Object.isFrozen(target) && input.reader.depth > 0;
    this.container = copies ? { ...(target as Properties) } : this.merges ? (target as Container) : create(form);
    this.map = container === 'map' || isMap(this.container) ? (this.container as Map<unknown, unknown>) : undefined;
    const blind = form.primitiveKeys !== true && this.map !== undefined && !(this.map instanceof ValueMap);
    this.seen = this.merges || blind ? new ValueMap() : undefined;
    if (this.merges && blind) this.stored = new ValueMap([...this.map.keys()].map((key) => [key, key]));
  }

  /** The one key for this text, however often a converter makes a new object of it. */
  intern(text: string, key: unknown): unknown {
    if (!isObject(key)) return key;
    if (!(this.texts ??= new Map()).has(text)) this.texts.set(text, key);
    return this.texts.get(text);
  }

  /** Whether the entry should be read. Throws for a duplicate that is an error. */
  admits(key: unknown): boolean {
    const { duplicateKeys } = this.form;
    if (duplicateKeys === 'last') return true;
    const known = this.seen ?? this.map;
    if (!(known ? known.has(key) : Object.hasOwn(this.container, String(key)))) return true;
    if (duplicateKeys === 'first') return false;
    throw duplicateKeyFault(key);
  }

  /** What the target holds under this key. */
  existing(key: unknown): unknown {
    return this.map ? this.map.get(this.stored?.get(key) ?? key) : getOwn(this.container, String(key));
  }

  set(given: unknown, value: unknown): void {
    const key = this.stored?.get(given) ?? this.seen?.get(given) ?? given;
    this.seen?.set(key, key);
    if (this.map) this.map.set(key, value);
    else if (isObject(key))
      throw new Fault('wrong_type', 'A plain object cannot hold a key that is an object. Use a Map or a ValueMap.');
    else if (++this.properties > MOST_PROPERTIES) throw capacityFault(MOST_PROPERTIES, 'members in an object');
    else setOwn(this.container as Properties, String(key), value);
  }
}

/** Keys without a type are read as strings, and `"1"` would come to stand beside the target's 1. */
function requireStringKeys(target: Map<unknown, unknown>): void {
  for (const key of target.keys()) {
    if (typeof key !== 'string')
      throw new Fault(
        'wrong_type',
        'This Map has keys that are not strings. State their type with @DictionaryKeys or t.map.',
      );
  }
}

export function duplicateKeyFault(key: unknown): Fault {
  const advice = isDate(key) ? ' A Date keeps only milliseconds; keywise/temporal has finer keys.' : '';
  const shown = describeKey(key);
  // The path has the text of a key that can only be described.
  const subject = isObject(key) && shown === describeValue(key) ? 'This key' : `The key ${shown}`;
  return new Fault(
    'duplicate_key',
    `${subject} comes twice. Set duplicateKeys: 'first' or 'last' to allow it.${advice}`,
  );
}

function create({ node, makesValueMap }: DictionaryForm): Container {
  const { mapClass, options } = node;
  if (options.container === undefined) throw declarationError(`This dictionary ${UNKNOWN_CONTAINER}`);
  if (options.container === 'record') return {};
  if (makesValueMap) return new ValueMap();
  if (mapClass === undefined) return new Map();
  const map = guarded(`The constructor of ${mapClass.name}`, () => new (mapClass as MapConstructor)());
  map.clear();
  return map;
}

export const UNKNOWN_CONTAINER =
  "may be a Map or a plain object. Give it an initializer, or add { container: 'map' } or { container: 'record' } to @DictionaryKeys.";
