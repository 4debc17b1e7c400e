import type { ValidationError } from '@nestjs/common';
import type { ValidatorOptions } from 'class-validator';
import {
  ClassNode,
  DictionaryType,
  EachType,
  isArray,
  isMap,
  isObject,
  isPlainObject,
  isSet,
  UntypedType,
  type Engine,
  type Member,
  type Rule,
  type TypeNode,
} from '../../../internal';
import { Job } from '../../class-transformer/options';
import { planOf } from '../../class-transformer/plan';
import { entriesOf, narrowed, shapeOf } from '../../validation/entries';
import { importExecutor, type ExecutorClass } from '../../validation/executor';
import { Place } from '../../validation/place';

// class-validator's own walk and errors, with two changes: `whitelist` keeps the members that keywise decorates, and
// a dictionary in one of them is a collection whose entries go by their wire keys.

type Validate = (object: object, options: ValidatorOptions | undefined, engine: Engine) => Promise<ValidationError[]>;

let loaded: Promise<Validate> | undefined;

export async function validateWithMembers(...given: Parameters<Validate>): Promise<ValidationError[]> {
  return (await (loaded ??= importExecutor().then(extend)))(...given);
}

function extend(Base: ExecutorClass): Validate {
  class WithMembers extends Base {
    /** The stated types of the collections in keywise's members. */
    private readonly types = new Map<unknown, TypeNode>();

    constructor(
      options: ValidatorOptions,
      private readonly engine: Engine,
    ) {
      super(undefined, options);
    }

    override whitelist(object: object, rules: Record<string, readonly unknown[]>, errors: ValidationError[]): void {
      const kept = Object.keys(object).filter((key) => this.memberOf(object, key));
      super.whitelist(object, { ...rules, ...Object.fromEntries(kept.map((key) => [key, [key]])) }, errors);
    }

    override performValidations(
      object: object,
      value: unknown,
      key: string,
      defined: readonly Rule[],
      rules: readonly Rule[],
      errors: ValidationError[],
    ): void {
      const member = isObject(value) ? this.memberOf(object, key) : undefined;
      if (member !== undefined) this.noteType(value, member.types.read);
      super.performValidations(object, value, key, defined, rules, errors);
    }

    override customValidations(object: object, value: unknown, rules: readonly Rule[], error: ValidationError): void {
      const isRecord = this.types.has(value) && isPlainObject(value);
      for (const rule of rules)
        super.customValidations(object, isRecord && rule.each ? new Map(Object.entries(value)) : value, [rule], error);
    }

    override nestedValidations(value: unknown, rules: readonly Rule[], error: ValidationError): void {
      const node = this.types.get(value);
      if (node === undefined || !isObject(value)) return super.nestedValidations(value, rules, error);
      const isStopped = this.validatorOptions.stopAtFirstError && Object.keys(error.constraints ?? {}).length > 0;
      if (rules.length === 0 || isStopped) return;
      for (const entry of entriesOf({ value, node, place: Place.ROOT }, this.engine)) {
        for (const part of entry.key && isObject(entry.key.value) ? [entry.key, entry] : [entry]) {
          if (!this.noteType(part.value, part.node) && !mayBeInstance(shapeOf(part.node, this.engine), part.value))
            continue;
          super.performValidations(value, part.value, part.place.path().join('.'), [], rules, (error.children ??= []));
        }
      }
    }

    /** Whether the value is a collection. */
    private noteType(value: unknown, stated: TypeNode): boolean {
      const { node } = narrowed({ value, node: stated, place: Place.ROOT }, this.engine);
      const isRecord = isPlainObject(value) && shapeOf(node, this.engine) instanceof DictionaryType;
      const isCollection = isRecord || isArray(value) || isSet(value) || isMap(value);
      if (isCollection) this.types.set(value, node);
      return isCollection;
    }

    private memberOf(object: object, key: string): Member | undefined {
      const { registry } = this.engine;
      const node = registry.typeOf(object);
      if (!(node instanceof ClassNode) || !planOf(node.source, Job.Read, false)?.keywise) return undefined;
      const member = registry.contract(node).known.get(key);
      return member?.declared ? member : undefined;
    }
  }

  return async (object, options = {}, engine) => {
    const executor = new WithMembers(options, engine);
    const errors: ValidationError[] = [];
    executor.execute(object, undefined, errors);
    await Promise.all(executor.awaitingPromises);
    return executor.stripEmptyErrors(errors);
  };
}

/** A stated scalar, such as a number or a date, has nothing to validate, and is not where an object should be. */
function mayBeInstance(node: TypeNode, value: unknown): boolean {
  if (node instanceof ClassNode) return isObject(value);
  return node instanceof UntypedType || node instanceof EachType || (node.structure !== undefined && isObject(value));
}
