import type { Contract } from '../members/contract';
import type { MemberSet } from '../members/member-set';
import type { Input } from '../session/input';
import type { ReadMeta } from '../session/meta';
import { placedAt } from '../support/fault';
import { isMap } from '../support/value-kind';
import { cached, findProperty, setOwn, type Properties } from '../support/values';
import { generateRead, type FastRead } from './fast-read';
import { assignMember, constructInstance, keptNames, makeFromMembers, runHooks } from './instances';
import { ObjectRead } from './object-read';
import { ReadPlan } from './read-plan';

/** Makes instances of one class from objects. */
export class ClassReader {
  private plan: ReadPlan | undefined;
  private fastRead: FastRead | undefined;
  /** `fastRead`, where an instance needs nothing but its constructor and its members. */
  private simpleRead: FastRead | undefined;
  private readonly instancePlans = new WeakMap<MemberSet, ReadPlan>();

  constructor(private readonly contract: Contract) {}

  /** Throws the class's mistakes without reading anything. */
  check(): ReadPlan {
    if (this.plan !== undefined) return this.plan;
    const { known, hooks, isMadeFromMembers } = this.contract;
    const plan = (this.plan = new ReadPlan(this.contract, known, true));
    const steps = hooks.deserializing.length + hooks.deserialized.length + known.unwantedDefaults.length;
    if (!isMadeFromMembers) this.fastRead = generateRead(plan);
    if (steps === 0) this.simpleRead = this.fastRead;
    return plan;
  }

  /** Reads the object just peeked at. */
  read(input: Input, meta: ReadMeta | undefined): object {
    const { simpleRead } = this;
    if (simpleRead === undefined || meta !== undefined || !input.allowsFastPath) return this.readInFull(input, meta);
    return simpleRead(input);
  }

  /** Reads the members of the object just peeked at into `values`, for a caller that makes the instance itself. */
  readMembers(input: Input, values: Properties): void {
    new ObjectRead(this.check(), input, undefined, values, 'new').run();
  }

  private readInFull(input: Input, meta: ReadMeta | undefined): object {
    const { contract } = this;
    const target = meta?.target instanceof contract.type ? (meta.target as Properties) : undefined;
    // An immutable instance inside the target is made anew. The target itself can only be changed.
    if (contract.isMadeFromMembers && (target === undefined || input.reader.depth > 0))
      return this.readFromMembers(input, meta, target);
    const plan = target && (contract.isMadeFromMembers || contract.known.failure) ? this.planOf(target) : this.check();
    const { position } = input.reader;
    const { issueCount } = input;
    const instance = target ?? constructInstance(this.contract);
    if (target) input.journal?.remember(target);
    else for (const key of plan.listed.unwantedDefaults) Reflect.deleteProperty(instance, key);
    input.register(meta, instance);
    runHooks(contract.hooks.deserializing, contract.type, instance, input);
    if (meta === undefined && input.allowsFastPath && this.fastRead) this.fastRead(input, instance);
    else new ObjectRead(plan, input, meta, instance, target ? 'merge' : 'new').run();
    this.finish(instance, input, issueCount, position);
    return instance;
  }

  /** An instance in memory, as the object that would set its members. */
  asInput(instance: Properties): Properties {
    const data: Properties = {};
    const { listed } = this.contract.isMadeFromMembers ? this.planOf(instance) : this.check();
    const { members, extension } = listed;
    const extras = extension && instance[extension.key];
    for (const [name, value] of isMap(extras) ? extras : Object.entries(extras ?? {}))
      setOwn(data, String(name), value);
    const names = new Map(members.map(({ key, name, readable }) => [key, readable ? name : undefined]));
    for (const key of new Set([...Object.keys(instance), ...names.keys()])) {
      const unlistedName = this.contract.isErased(key, listed) ? this.contract.member(key).name : key;
      const name = names.has(key) ? names.get(key) : key === extension?.key ? undefined : unlistedName;
      if (name !== undefined) setOwn(data, name, instance[key]);
    }
    return data;
  }

  private readFromMembers(input: Input, meta: ReadMeta | undefined, former: Properties | undefined): object {
    const plan = this.check();
    const { issueCount } = input;
    const values: Properties = {};
    const read = new ObjectRead(plan, input, meta, values, 'values');
    if (former) for (const { key } of plan.listed.all) setOwn(values, key, former[key]);
    read.run();
    input.requireNoIssuesSince(issueCount);
    const instance = placedAt(read.position, () => this.create(values, input));
    if (former)
      for (const key of Object.keys(former)) if (!plan.listed.get(key)) Reflect.set(instance, key, former[key]);
    input.register(meta, instance);
    if (read.postponed.length > 0) read.resume(instance, this.planOf(instance), former !== undefined);
    this.finish(instance, input, issueCount, read.position);
    return instance;
  }

  private create(values: Properties, input: Input): Properties {
    const { contract } = this;
    const { create, constructorParams: params = [] } = contract.options;
    const instance = makeFromMembers(contract, values);
    runHooks(contract.hooks.deserializing, contract.type, instance, input);
    if (create) return instance;
    for (const [key, value] of Object.entries(values)) {
      const inherited = findProperty(contract.type.prototype, key);
      const settable =
        inherited === undefined || (contract.declared.get(key) && (inherited.set !== undefined || inherited.writable));
      if (!params.includes(key) && settable && value !== undefined) assignMember(contract, instance, key, value);
    }
    const kept = keptNames.get(values);
    if (kept) keptNames.set(instance, kept);
    return instance;
  }

  /** The plan for an instance that has to show its own members. */
  private planOf(instance: object): ReadPlan {
    const members = this.contract.membersOf(instance);
    return cached(this.instancePlans, members, () => new ReadPlan(this.contract, members, false));
  }

  private finish(instance: object, input: Input, issueCount: number, position: number): void {
    const { hooks, type } = this.contract;
    if (hooks.deserialized.length === 0) return;
    input.requireNoIssuesSince(issueCount);
    placedAt(position, () => runHooks(hooks.deserialized, type, instance, input));
  }
}
