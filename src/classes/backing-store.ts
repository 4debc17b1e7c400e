// An ORM's model, such as Sequelize's, has an accessor for each column, keeps the values in one plain object among its
// own properties, and leaves it to `toJSON` to show the columns. Once it is decorated, `toJSON` is not used, and that
// object would be written like any member, with the columns that the class hides.
import type { Contract } from '../members/contract';
import type { Member } from '../members/member';
import type { Call } from '../session/session';
import { Fault } from '../support/fault';
import { definesToJson, isIterable, isPlainObject } from '../support/value-kind';
import { get, isObject } from '../support/values';

/** Throws if one of an instance's members holds the value of an accessor that the call must hide. */
export type BackingStoreCheck = (instance: object, call: Call) => void;

/** The check for instances of which these members are written. Undefined where the class is no such model. */
export function backingStoreCheck(contract: Contract, written: readonly Member[]): BackingStoreCheck | undefined {
  const { declared, name, type } = contract;
  const columns = declared.all.filter(({ accessor }) => accessor?.get !== undefined && accessor.set !== undefined);
  if (columns.length === 0 || !definesToJson(type)) return undefined;
  const undecorated = written.filter(({ key }) => !declared.get(key));
  return (instance, call) => {
    for (const { key: column } of columns) {
      if (!contract.hides(column, call)) continue;
      for (const { key } of undecorated) {
        const store = get(instance, key);
        if (!holdsColumn(store, instance, column)) continue;
        throw new Fault(
          'unsupported_value',
          `${name}.${column} is hidden, but ${name}.${key} holds it too. Add @JsonObject({ members: 'declared' }), and @JsonProperty to what is to be written.`,
        );
      }
    }
  };
}

/** Immutable's Record, which is iterable, keeps its values in a list instead. */
function holdsColumn(store: unknown, instance: object, column: string): boolean {
  if (isPlainObject(store)) return Object.hasOwn(store, column);
  return isObject(store) && isIterable(store) && isIterable(instance) && [...store].includes(get(instance, column));
}
