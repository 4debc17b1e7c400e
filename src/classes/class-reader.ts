import { PlainWriter } from '../formats/plain/plain-writer';
import { constructInstance, makeFromMembers } from '../members/construction';
import type { Contract } from '../members/contract';
import type { Member } from '../members/member';
import type { MemberSet } from '../members/member-set';
import type { Input } from '../session/input';
import type { ReadMeta } from '../session/meta';
import { Output } from '../session/output';
import { placedAt } from '../support/fault';
import { isPlainObject } from '../support/value-kind';
import { cached, findProperty, get, getOwn, isObject, setOwn, type Properties } from '../support/values';
import { ignoredKeysOf } from '../types/class-node';
import { isContainer } from '../types/dictionary/form';
import type { Piece } from './arrange';
import { fastReadOf } from './fast-read';
import type { FastRead } from './fast-read-steps';
import { assignMember, keptNames, runHooks } from './instances';
import { LayoutRead, type OpenRead } from './layout-read';
import { ObjectRead, type Outer } from './object-read';
import { ReadPlan } from './read-plan';
import { inputOrders } from './source-order';

/** Makes instances of one class from objects. */
export class ClassReader {
  private plan: ReadPlan | undefined;
  private fastRead: FastRead | undefined;
  /** `fastRead`, where an instance needs nothing but its constructor and its members. */
  wholeRead: FastRead | undefined;
  private readonly instancePlans = new WeakMap<MemberSet, ReadPlan>();
  /** The readers of the classes that this one inlines, by property name. */
  private readonly inlined = new Map<string, ClassReader>();

  constructor(private readonly contract: Contract) {}

  /** Throws the class's mistakes without reading anything. */
  check(): ReadPlan {
    if (this.plan !== undefined) return this.plan;
    const { known, hooks, isMadeFromMembers } = this.contract;
    const plan = (this.plan = new ReadPlan(this.contract, known, true));
    const steps = hooks.deserializing.length + hooks.deserialized.length + known.unwantedDefaults.length;
    if (!isMadeFromMembers && plan.fitsFastPath) this.fastRead = fastReadOf(plan);
    if (steps === 0) this.wholeRead = this.fastRead;
    return plan;
  }

  /** Reads the object just peeked at. */
  read(input: Input, meta: ReadMeta | undefined): object {
    const { wholeRead } = this;
    if (wholeRead === undefined || meta !== undefined || !input.allowsFastPath) return this.readInFull(input, meta);
    return wholeRead(input);
  }

  /** Reads the members of the object just peeked at into `values`, for a caller that makes the instance itself. */
  readMembers(input: Input, values: Properties): void {
    new ObjectRead(this.check(), input, undefined, values, 'new').run();
  }

  /** An instance in memory, as the object that would set its members. */
  asInput(instance: Properties, { settings, context, call }: Input): Properties {
    const { contract } = this;
    const data: Properties = {};
    const { listed, layout, extensions } = contract.isMadeFromMembers ? this.planOf(instance) : this.check();
    for (const extension of extensions) {
      const extras = instance[extension.member.key];
      const out = new Output(new PlainWriter(settings.limits), context.serializer, settings, call);
      const pieces: Piece[] = [];
      if (isContainer(extras)) extension.gather(extras, out, pieces);
      for (const { path, value } of pieces) setAt(data, path, value);
    }
    for (const key of new Set([...Object.keys(instance), ...listed.members.map((member) => member.key)])) {
      const member = listed.get(key);
      if (member === undefined) setOwn(data, contract.find(key, listed)?.name ?? key, instance[key]);
      else if (member.readable && !member.takesExtras && layout === undefined) setOwn(data, member.name, instance[key]);
    }
    for (const { member, within, path, isUsed } of layout?.placements ?? []) {
      const value = [...within, member].reduce<unknown>(
        (at, { key }) =>
          isObject(at) && !ignoredKeysOf(at, contract.resolver).includes(key) ? get(at, key) : undefined,
        instance,
      );
      if (isUsed && value !== undefined) setAt(data, path, value);
    }
    return data;
  }

  private readInFull(input: Input, meta: ReadMeta | undefined): object {
    if (meta?.target !== undefined || this.contract.isMadeFromMembers || this.contract.movesMembers) {
      const { read, close } = this.open(input, meta);
      read.run();
      return close();
    }
    const plan = this.check();
    const { position } = input.reader;
    const { issueCount } = input;
    const instance = this.start(plan, input, meta, undefined);
    if (meta === undefined && input.allowsFastPath && this.fastRead) this.fastRead(input, instance);
    else new ObjectRead(plan, input, meta, instance, 'new').run();
    this.finish(instance, input, issueCount, position);
    return instance;
  }

  /** Begins an instance, whose members the caller then has read. `outer` is set for a class that is inlined. */
  private open(input: Input, meta: ReadMeta | undefined, outer?: Outer): OpenRead {
    const { contract } = this;
    const { issueCount } = input;
    const old = meta?.target;
    const isInner = outer !== undefined || input.reader.depth > 0;
    const isInstance = old instanceof contract.type;
    const former = isInstance || (isInner && isPlainObject(old)) ? (old as Properties) : undefined;
    // What cannot or must not change is made anew: a spread copy, and whatever is immutable or part of an immutable
    // object. The target of `populate` itself can only be changed.
    const isRemade =
      isInner && (!isInstance || contract.isMadeFromMembers || meta?.copiesTarget || Object.isFrozen(old));
    const target = isRemade ? undefined : former;
    const isMade = contract.isMadeFromMembers && target === undefined;
    const plan = target && (contract.isMadeFromMembers || contract.known.failure) ? this.planOf(target) : this.check();
    const values = isMade ? {} : this.start(plan, input, meta, target);
    if (former && !target) {
      const keys = [...(isMade ? [] : Object.keys(former)), ...plan.listed.all.map(({ key }) => key)];
      for (const key of new Set(keys)) if (key in former && key !== '__proto__') Reflect.set(values, key, former[key]);
    }
    const mode = isMade ? 'values' : former ? 'merge' : 'new';
    const own = meta && former && !target ? { ...meta, copiesTarget: true } : meta;
    const read = new LayoutRead(this.openInlined, plan, input, own, values, mode, outer?.position, outer);
    const close = (): object => {
      if (isMade) input.requireNoIssuesSince(issueCount);
      const instance = isMade ? this.fromValues(read, values, input, meta, former) : values;
      this.finish(instance, input, issueCount, read.position);
      return instance;
    };
    return { read, close };
  }

  private readonly openInlined = (member: Member, meta: ReadMeta | undefined, outer: Outer, input: Input): OpenRead =>
    cached(this.inlined, member.key, () => new ClassReader(this.contract.inlined(member))).open(input, meta, outer);

  private start(plan: ReadPlan, input: Input, meta: ReadMeta | undefined, target: Properties | undefined): Properties {
    const { contract } = this;
    const instance = target ?? constructInstance(contract);
    if (target) input.journal?.remember(target);
    else for (const key of plan.listed.unwantedDefaults) Reflect.deleteProperty(instance, key);
    input.register(meta, instance);
    runHooks(contract.hooks.deserializing, contract.type, instance, input);
    return instance;
  }

  private fromValues(
    read: ObjectRead,
    values: Properties,
    input: Input,
    meta: ReadMeta | undefined,
    former: Properties | undefined,
  ): object {
    const instance = placedAt(read.position, () => this.create(values, input));
    const { source } = read;
    if (source) inputOrders.set(instance, source);
    if (former) {
      for (const key of Object.keys(former))
        if (!this.contract.known.get(key) && key !== '__proto__') Reflect.set(instance, key, former[key]);
    } else source?.noteDefaults(instance);
    input.register(meta, instance);
    if (read.postponed.length > 0) read.resume(instance, this.planOf(instance), former !== undefined);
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
    // The faulty instance is still wanted, for the constraints of its other members.
    if (hooks.deserialized.length === 0 || (input.call.onPartial && input.issueCount > issueCount)) return;
    input.requireNoIssuesSince(issueCount);
    placedAt(position, () => runHooks(hooks.deserialized, type, instance, input));
  }
}

/** Sets a value inside nested objects, which it makes where they are missing. */
function setAt(data: object, [name = '', ...rest]: readonly string[], value: unknown): void {
  const inner = getOwn(data, name);
  // What stands there may be the caller's own object.
  const next = isPlainObject(inner) ? { ...inner } : {};
  if (rest.length > 0) setAt(next, rest, value);
  setOwn(data, name, rest.length > 0 ? next : value);
}
