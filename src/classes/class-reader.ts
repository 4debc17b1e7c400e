import type { Contract } from '../members/contract';
import type { Input } from '../session/input';
import type { ReadMeta } from '../session/meta';
import { callbackFault, Fault, guarded, placed } from '../support/fault';
import { isObject, setOwn, type Properties } from '../support/values';
import { describeValue } from '../support/wording';
import type { Resolver } from '../types/type';
import { keptNames, runHooks } from './bound-member';
import { readFast } from './fast-read';
import { assignMember, ObjectRead } from './object-read';
import { ReadPlan } from './read-plan';

/** Makes instances of one class from objects. */
export class ClassReader {
  private plan: ReadPlan | undefined;
  /** The plan, where an instance needs nothing but its constructor and its members. */
  private simplePlan: ReadPlan | undefined;
  /** The plan for the last instance that had to show its own shape. */
  private shown: { readonly keys: string; readonly plan: ReadPlan } | undefined;

  constructor(
    private readonly contract: Contract,
    private readonly resolver: Resolver,
  ) {}

  /** Throws the class's mistakes without reading anything. */
  check(): ReadPlan {
    if (this.plan !== undefined) return this.plan;
    const { known, hooks, isMadeFromMembers } = this.contract;
    const plan = (this.plan = new ReadPlan(this.contract, known, this.resolver, true));
    const steps = hooks.deserializing.length + hooks.deserialized.length + known.unwantedDefaults.length;
    if (steps === 0 && !isMadeFromMembers && !plan.needsSource) this.simplePlan = plan;
    return plan;
  }

  /** Reads the object just peeked at. */
  read(input: Input, meta: ReadMeta | undefined): object {
    const { simplePlan } = this;
    if (simplePlan === undefined || meta !== undefined || !input.allowsFastPath) return this.readInFull(input, meta);
    const instance = this.construct();
    readFast(simplePlan, input, instance);
    return instance;
  }

  private readInFull(input: Input, meta: ReadMeta | undefined): object {
    const { contract } = this;
    const target = meta?.target instanceof contract.type ? (meta.target as Properties) : undefined;
    // An immutable instance inside the target is made anew. The target itself can only be changed.
    if (contract.isMadeFromMembers && (target === undefined || input.reader.depth > 0))
      return this.readCreated(input, meta, target);
    const plan = target && (contract.isMadeFromMembers || contract.known.failure) ? this.planOf(target) : this.check();
    const { position } = input.reader;
    const { issueCount } = input;
    const instance = target ?? this.construct();
    if (target) input.journal?.remember(target);
    else for (const key of plan.shape.unwantedDefaults) Reflect.deleteProperty(instance, key);
    input.register(meta, instance);
    runHooks(contract.hooks.deserializing, contract.type, instance, input);
    if (meta === undefined && input.allowsFastPath && !plan.needsSource) readFast(plan, input, instance);
    else new ObjectRead(plan, input, meta, instance, target ? 'merge' : 'new').run();
    this.finish(instance, input, issueCount, position);
    return instance;
  }

  /** An instance in memory, as the object that would set its members. */
  asInput(instance: Properties): Properties {
    const data: Properties = {};
    const { members, extension } = this.contract.isMadeFromMembers ? this.planOf(instance).shape : this.check().shape;
    const extras = extension && instance[extension.key];
    for (const [name, value] of extras instanceof Map ? extras : Object.entries(extras ?? {}))
      setOwn(data, name as string, value);
    const names = new Map(members.map(({ key, name, readable }) => [key, readable ? name : undefined]));
    for (const key of new Set([...Object.keys(instance), ...names.keys()])) {
      const name = names.has(key) ? names.get(key) : key === extension?.key ? undefined : key;
      if (name !== undefined) setOwn(data, name, instance[key]);
    }
    return data;
  }

  private readCreated(input: Input, meta: ReadMeta | undefined, former: Properties | undefined): object {
    const plan = this.check();
    const { issueCount } = input;
    const values: Properties = {};
    const read = new ObjectRead(plan, input, meta, values, 'values');
    if (former) for (const key of plan.keys) setOwn(values, key, former[key]);
    read.run();
    input.requireNoIssuesSince(issueCount);
    const instance = placed(
      () => this.create(values, input),
      (fault) => fault.at(read.position),
    );
    if (former) for (const key of Object.keys(former)) if (!plan.keys.has(key)) Reflect.set(instance, key, former[key]);
    input.register(meta, instance);
    if (read.postponed?.length) read.resume(instance, this.planOf(instance));
    this.finish(instance, input, issueCount, read.position);
    return instance;
  }

  private create(values: Properties, input: Input): Properties {
    const { contract } = this;
    const { create, constructorParams: params = [] } = contract.options;
    const instance: unknown = create
      ? guarded(`The create function of ${contract.name}`, () => create(values))
      : this.construct(params.map((key) => values[key]));
    if (!isObject(instance))
      throw new Fault(
        'callback_failed',
        `The create function of ${contract.name} returned ${describeValue(instance)}.`,
      );
    runHooks(contract.hooks.deserializing, contract.type, instance, input);
    if (create) return instance as Properties;
    for (const [key, value] of Object.entries(values)) {
      const settable =
        contract.declared.members.find((member) => member.key === key)?.accessor?.set !== undefined ||
        !(key in (contract.type.prototype as object));
      if (!params.includes(key) && settable && value !== undefined)
        assignMember(contract, instance as Properties, key, value);
    }
    if (keptNames.has(values)) keptNames.set(instance, keptNames.get(values)!);
    return instance as Properties;
  }

  private construct(args?: readonly unknown[]): Properties {
    const type = this.contract.type as new (...args: unknown[]) => Properties;
    try {
      return args === undefined ? new type() : new type(...args);
    } catch (error) {
      throw callbackFault(`The constructor of ${this.contract.name}`, error);
    }
  }

  private planOf(instance: object): ReadPlan {
    const keys = JSON.stringify(Object.keys(instance));
    if (this.shown?.keys !== keys)
      this.shown = { keys, plan: new ReadPlan(this.contract, this.contract.shapeOf(instance), this.resolver, false) };
    return this.shown.plan;
  }

  private finish(instance: object, input: Input, issueCount: number, position: number): void {
    const { hooks, type } = this.contract;
    if (hooks.deserialized.length === 0) return;
    input.requireNoIssuesSince(issueCount);
    placed(
      () => {
        runHooks(hooks.deserialized, type, instance, input);
      },
      (fault) => fault.at(position),
    );
  }
}
