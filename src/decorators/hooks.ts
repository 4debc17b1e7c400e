import type { HookKind } from '../sources/records';
import { methodDecorator, type AnyMemberDecorator } from './define';

function hook(name: string, kind: HookKind): AnyMemberDecorator {
  return methodDecorator(name, (record, method) => record.hooks.push([kind, method]));
}

/**
 * Calls this method, with a `CallContext`, before the instance is written. A base class's hooks run first.
 *
 * @throws `ContractError` on a static, private or symbol method.
 */
export function OnSerializing(): AnyMemberDecorator {
  return hook('OnSerializing', 'serializing');
}

/**
 * Calls this method after the instance is written.
 *
 * @throws `ContractError` on a static, private or symbol method.
 */
export function OnSerialized(): AnyMemberDecorator {
  return hook('OnSerialized', 'serialized');
}

/**
 * Calls this method on the new instance, before its members are set.
 *
 * @throws `ContractError` on a static, private or symbol method.
 */
export function OnDeserializing(): AnyMemberDecorator {
  return hook('OnDeserializing', 'deserializing');
}

/**
 * Calls this method after the instance's members are set.
 *
 * @throws `ContractError` on a static, private or symbol method.
 */
export function OnDeserialized(): AnyMemberDecorator {
  return hook('OnDeserialized', 'deserialized');
}
