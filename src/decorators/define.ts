import { mirrorHiding, mirrorTrail } from '../sources/mirror';
import type { ClassRecord, MemberRecord } from '../sources/records';
import { affectedKeys, recordFor } from '../sources/store';
import { declarationError } from '../support/errors';
import { classOf } from '../support/value-kind';
import { cached, isObject, type Class } from '../support/values';

/** A decorator for a class, in either decorator mode. `ClassDecoratorContext` would refuse a private constructor. */
export type AnyClassDecorator = (
  target: Class,
  context?: {
    /** Given by standard decorators only. */
    readonly kind: 'class';
  },
) => void;

/** A decorator for any member, in either decorator mode. */
export interface AnyMemberDecorator {
  (target: object, key: string, descriptor?: PropertyDescriptor): void;
  (value: unknown, context: ClassMemberDecoratorContext): void;
}

interface Site {
  readonly record: ClassRecord;
  readonly key: string;
  /** Calls back with the class: at once in legacy mode, and in standard mode when its first instance is made. */
  readonly withClass: (action: (type: Class) => void) => void;
}

function siteOf(
  name: string,
  target: unknown,
  where: string | symbol | ClassMemberDecoratorContext,
  third: unknown,
): Site {
  if (typeof third === 'number') {
    throw declarationError(
      `@${name} cannot decorate a parameter. Put it on a field, and name that field in @JsonObject({ constructorParams }).`,
    );
  }
  const standard = isObject(where);
  const key = standard ? where.name : where;
  if (typeof key !== 'string' || (standard ? where.static || where.private : typeof target === 'function')) {
    throw declarationError(
      `@${name} cannot decorate ${String(key)}: it needs an instance member with a string name. For #private state, decorate a getter.`,
    );
  }
  if (!standard) {
    const type = (target as object).constructor;
    return {
      record: recordFor(type),
      key,
      withClass: (action) => {
        action(type);
      },
    };
  }
  const metadata: object | undefined = where.metadata;
  if (metadata === undefined)
    throw declarationError(`@${name} needs decorator metadata, which TypeScript has from 5.2.`);
  const withClass = (action: (type: Class) => void): void => {
    const done = new WeakSet();
    where.addInitializer(function (this: unknown): void {
      const type = isObject(this) ? classOf(this) : undefined;
      if (type === undefined || done.has(type)) return;
      action(type);
      done.add(type);
    });
  };
  return { record: recordFor(metadata), key, withClass };
}

/** A decorator that adds to its member's record. */
export function memberDecorator(name: string, change: (record: MemberRecord) => void): AnyMemberDecorator {
  return (target: unknown, where: string | ClassMemberDecoratorContext, third?: unknown): void => {
    const { record, key, withClass } = siteOf(name, target, where, third);
    const member = cached(record.members, key, (): MemberRecord => ({}));
    change(member);
    if (member.ignored ?? member.converter ?? Object.keys(member.property ?? {}).length) affectedKeys.add(key);
    // Mapped types work in legacy mode only, and an initializer would slow every standard-mode instance.
    if (!isObject(where))
      withClass((type) => {
        mirrorTrail(type, key);
      });
    if (member.ignored ?? member.property?.access)
      withClass((type) => {
        mirrorHiding(type, key, member);
      });
  };
}

/** A decorator that notes a method in its class's record. */
export function methodDecorator(
  name: string,
  change: (record: ClassRecord, method: string) => void,
): AnyMemberDecorator {
  return (target: unknown, where: string | ClassMemberDecoratorContext, third?: unknown): void => {
    const { record, key } = siteOf(name, target, where, third);
    change(record, key);
  };
}
