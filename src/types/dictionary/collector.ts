import type { Input } from '../../session/input';
import type { ReadMeta } from '../../session/meta';
import { Fault } from '../../support/fault';
import { classOf, isDate, isMap, isPlainObject } from '../../support/value-kind';
import { ValueMap } from '../../support/value-map';
import { assign, cached, getOwn, isObject, setOwn } from '../../support/values';
import { describeKey, describeValue } from '../../support/wording';
import { capacityFault, MOST_PROPERTIES } from '../capacity';
import { DUPLICATE_ADVICE } from '../lists/tuple-codec';
import { namesAsRead, namesInSourceOrder } from './entry-order';
import type { Container, DictionaryForm } from './form';

/** Puts the entries that are read into their container, and knows which keys have come. */
export class Collector {
  readonly container: Container;
  /** The container had entries, into whose values the new ones merge. */
  readonly merges: boolean = false;
  private readonly map: Map<unknown, unknown> | undefined;
  /** The container is the user's own object, perhaps an observable one. */
  protected readonly isTarget: boolean = false;
  /** A new key is entered when it is admitted, which spares a ValueMap from hashing it twice. */
  private readonly entersEarly: boolean;
  /** Each key that has come, where the container cannot tell: it had entries, or it compares objects by identity. */
  private readonly seen: Map<unknown, unknown> | undefined;
  /** The keys that a target had before, by value, where it cannot find them so itself. */
  private readonly stored: Map<unknown, unknown> | undefined;
  /** What has been set in a Map subclass that had entries. It may take two different keys for one. */
  private readonly written: Map<unknown, unknown> | undefined;
  /** It is a Map subclass that was empty, and in which two different keys that become one are an error. */
  private readonly mayFold: boolean;
  /** A record's names as they come, where that order is kept. */
  private readonly names: string[] | undefined;
  private properties = 0;
  private texts: Map<string, unknown> | undefined;

  constructor(
    protected readonly form: DictionaryForm,
    input: Input,
    meta?: ReadMeta,
  ) {
    const target = meta?.target;
    if (target !== undefined && this.canMergeInto(target)) {
      // A frozen object inside the target is made anew, like an immutable instance.
      const copies = meta?.copiesTarget || (!isMap(target) && Object.isFrozen(target) && input.reader.depth > 0);
      this.container = copies ? this.copyOf(target) : target;
      this.merges = !isMap(target) || target.size > 0;
      this.isTarget = !copies;
      if (!copies) input.journal?.remember(target);
    } else this.container = form.newContainer();
    const map = (this.map = isMap(this.container) ? this.container : undefined);
    if (form.order === 'source' && map === undefined) {
      this.names = this.merges && isObject(target) ? namesInSourceOrder(target) : [];
      namesAsRead.set(this.container, this.names);
    }
    const findsByValue = map instanceof ValueMap;
    const comparesIdentity = form.primitiveKeys !== true && map !== undefined && !findsByValue;
    if (this.merges || comparesIdentity) this.seen = new ValueMap();
    if (this.merges && comparesIdentity) this.stored = new ValueMap([...map.keys()].map((key) => [key, key]));
    const isSubclass = map !== undefined && !findsByValue && classOf(map) !== Map;
    if (this.merges && isSubclass) this.written = new Map();
    this.mayFold = isSubclass && !this.merges && form.duplicateKeys === 'error';
    const isOwn = target === undefined && (form.node.mapClass ?? ValueMap) === ValueMap;
    this.entersEarly = findsByValue && isOwn && !input.recovers && form.duplicateKeys === 'error';
  }

  /** The one key for this text, however often a converter makes a new object of it. */
  protected intern(text: string, key: unknown): unknown {
    if (!isObject(key)) return key;
    return cached((this.texts ??= new Map<string, unknown>()), text, () => key);
  }

  /** Whether the entry should be read. Throws for a duplicate that is an error. */
  protected admits(key: unknown): boolean {
    const { duplicateKeys } = this.form;
    if (duplicateKeys === 'last' || !this.hasCome(key)) return true;
    if (duplicateKeys === 'first') return false;
    throw duplicateKeyFault(key);
  }

  /** What the target holds under this key. */
  protected existing(key: unknown): unknown {
    return this.map ? this.map.get(this.stored?.get(key) ?? key) : getOwn(this.container, String(key));
  }

  protected set(given: unknown, value: unknown): void {
    const { map, seen } = this;
    const key = seen === undefined ? given : (this.stored?.get(given) ?? seen.get(given) ?? given);
    seen?.set(key, key);
    if (map !== undefined) {
      if (this.mayFold) this.setFolding(map, key, value);
      else map.set(key, value);
      this.written?.set(key, map.get(key));
    } else if (isObject(key)) {
      throw new Fault('wrong_type', 'A plain object cannot hold a key that is an object.').advise(
        'Use a Map or a ValueMap.',
      );
    } else if (++this.properties > MOST_PROPERTIES) throw capacityFault(MOST_PROPERTIES, 'members in an object');
    else {
      (this.isTarget ? assign : setOwn)(this.container, String(key), value);
      this.names?.push(String(key));
    }
  }

  /** Call after the last entry. Finds one that a Map subclass has overwritten with another key's. */
  protected checkOverwritten(): void {
    if (this.written === undefined || this.form.duplicateKeys !== 'error') return;
    for (const [key, value] of this.written) if (!Object.is(this.map?.get(key), value)) throw duplicateKeyFault(key);
  }

  /**
   * A Map subclass may store an entry over an earlier one, under a key that its `has` does not know. It may also refuse
   * the entry, evict its oldest, or join the values. An empty one of its class shows the key that it makes of this one.
   */
  private setFolding(map: Map<unknown, unknown>, key: unknown, value: unknown): void {
    const { size } = map;
    const [oldest] = map.keys();
    map.set(key, value);
    if (map.size !== size || map.has(key) || !map.has(oldest)) return;
    const empty = this.form.newContainer();
    if (!isMap(empty)) return;
    empty.set(key, value);
    for (const stored of empty.keys())
      if (map.has(stored) && Object.is(map.get(stored), value)) throw duplicateKeyFault(key);
  }

  private hasCome(key: unknown): boolean {
    const known = this.seen ?? this.map;
    if (known === undefined) return Object.hasOwn(this.container, String(key));
    return this.entersEarly ? known.size === known.set(key, undefined).size : known.has(key);
  }

  private canMergeInto(target: unknown): target is Container {
    const { node, primitiveKeys } = this.form;
    if (!isMap(target)) return isPlainObject(target) && node.options.container !== 'map' && primitiveKeys !== false;
    if (node.options.container === 'record') return false;
    // Keys without a type are read as strings, and `"1"` would come to stand beside the target's 1.
    if (node.key !== undefined || [...target.keys()].every((key) => typeof key === 'string')) return true;
    throw new Fault('wrong_type', 'This Map has keys that are not strings.').advise(
      'State their type with @DictionaryKeys or t.map.',
    );
  }

  private copyOf(target: Container): Container {
    if (!isMap(target)) return { ...target };
    const made = this.form.node.options.container === 'map' ? this.form.newContainer() : undefined;
    const copy = isMap(made) ? made : target instanceof ValueMap ? new ValueMap() : new Map();
    for (const [key, value] of target) copy.set(key, value);
    return copy;
  }
}

export function duplicateKeyFault(key: unknown): Fault {
  const shown = describeKey(key);
  // The path has the text of a key that can only be described.
  const subject = isObject(key) && shown === describeValue(key) ? 'This key' : `The key ${shown}`;
  return new Fault('duplicate_key', `${subject} comes twice.`)
    .advise(DUPLICATE_ADVICE)
    .advise(isDate(key) ? 'A Date keeps only milliseconds; keywise/temporal has finer keys.' : '');
}
