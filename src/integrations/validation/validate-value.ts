import type { ValidatorOptions } from 'class-validator';
import {
  areEqual,
  cached,
  ClassNode,
  classOf,
  DictionaryType,
  EachType,
  isArray,
  isConverted,
  isMap,
  isObject,
  isPlainObject,
  isSet,
  keptNames,
  nonNullable,
  NullableType,
  quote,
  resolveType,
  tagsOf,
  typeOfValue,
  validatorStorage,
  wirePath,
  wrapperOf,
  type Contract,
  type Engine,
  type Issue,
  type Properties,
  type TypeNode,
} from '../../internal';
import { ClassRules } from './class-rules';
import { entriesOf, narrowed, shapeOf, type Part } from './entries';
import { loadCheck, type Check, type MakeCheck } from './executor';
import { Place } from './place';

/** How many issues one refusal lists. */
export const MOST_ISSUES = 100;

/** A tree, so that issues keep their members' order, whenever an asynchronous constraint answers. */
type Findings = (Issue | Findings)[];

/** The message for a value that should be an object and is not. Without one, any value may stand there. */
type Complaint = ((value: unknown) => string) | undefined;

/** The types that do not say whether a value is an object. */
const OPEN: readonly TypeNode['kind'][] = ['class', 'json', 'each', 'dynamic', 'param'];

/** How far untyped data is searched for an instance. The bound also ends a cycle. */
const DEEPEST_RECORD = 4;

const UNKNOWN_VALUE = 'an unknown value was passed to the validate function';

/**
 * The issues of a value of any stated type: an instance, or collections and generic classes of instances.
 * `needsInstances` is for a value that was not read by its type, and so may be plain data passed by mistake.
 * Importing this module does not load class-validator. What a constraint throws, the promise rejects with.
 */
export async function validateValue(
  engine: Engine,
  value: unknown,
  node: TypeNode,
  options: ValidatorOptions = {},
  needsInstances = false,
): Promise<Issue[]> {
  const walk = new Walk(engine, options, validatorStorage() && (await loadCheck()));
  const findings: Findings = [];
  try {
    walk.visit({ value, node, place: Place.ROOT }, findings, needsInstances ? () => UNKNOWN_VALUE : undefined);
    while (walk.pending.length > 0) await Promise.all(walk.pending.splice(0));
  } finally {
    // After one failure nobody waits for the rest, and their own must not end the process.
    void Promise.allSettled(walk.pending);
  }
  const issues = (findings as unknown[]).flat(Infinity) as Issue[];
  return [...new Map(issues.map((issue) => [`${issue.path}\n${issue.message}`, issue])).values()];
}

/** Whether a value is a list or a dictionary. A plain object is one unless a class is stated for it. */
function isCollection({ value, node }: Part, engine: Engine): boolean {
  if (isArray(value) || isSet(value) || isMap(value)) return true;
  return isPlainObject(value) && classNodeOf(shapeOf(node, engine)) === undefined;
}

function classNodeOf(node: TypeNode): ClassNode | undefined {
  if (node instanceof EachType || node instanceof NullableType) return classNodeOf(node.inner);
  return node instanceof ClassNode ? node : undefined;
}

/** Whether untyped data is a record of instances, rather than an object that should have been an instance. */
function holdsInstances(value: object): boolean {
  const leadsToInstance = (item: unknown, depth: number): boolean => {
    if (!isObject(item) || depth > DEEPEST_RECORD) return false;
    const items =
      isMap(item) || isSet(item)
        ? [...item.values()]
        : isArray(item) || isPlainObject(item)
          ? Object.values(item)
          : undefined;
    return items ? items.some((inner) => leadsToInstance(inner, depth + 1)) : typeOfValue(item) instanceof ClassNode;
  };
  return leadsToInstance(value, 0);
}

function notWhitelisted(wireName: string, place: Place): Issue {
  return place.below(wireName).issue(`property ${quote(wireName).slice(1, -1)} should not exist`);
}

class Walk {
  readonly pending: Promise<unknown>[] = [];
  /** An object is checked once, however many references lead to it. */
  private readonly seen = new Set<object>();
  private readonly check: Check | undefined;
  private readonly classes = new Map<Contract, ClassRules>();

  constructor(
    private readonly engine: Engine,
    private readonly options: ValidatorOptions,
    makeCheck: MakeCheck | undefined,
  ) {
    this.check = makeCheck?.(options, this.pending);
  }

  visit(given: Part, findings: Findings, complaint: Complaint): void {
    const part = narrowed(given, this.engine);
    const { value, node, place } = part;
    if (!isObject(value)) {
      const isStated = !OPEN.includes(node.kind) && (value !== null || node.fits(null));
      if (complaint && value !== undefined && !isStated) findings.push(place.issue(complaint(value)));
      return;
    }
    if (this.seen.has(value)) return;
    this.seen.add(value);
    const shape = shapeOf(node, this.engine);
    const type = classOf(value);
    if (type === undefined && !isArray(value) && shape.kind !== 'dictionary') {
      const isMisplaced = classNodeOf(shape) !== undefined || (complaint !== undefined && !holdsInstances(value));
      if (isMisplaced && this.options.forbidUnknownValues !== false) findings.push(place.issue(UNKNOWN_VALUE));
      else if (isMisplaced && !place.inKey && !this.isConverted(node)) this.forbidProperties(value, place, findings);
      if (isMisplaced) return;
    }
    const actual = type && resolveType(type);
    const args = classNodeOf(shape)?.args ?? [];
    const at = actual && this.isConverted(node, actual) ? place.converted() : place;
    if (isCollection(part, this.engine)) this.visitEntries({ value, node, place: at }, findings, complaint);
    else if (actual instanceof ClassNode)
      this.visitInstance(
        value as Properties,
        args.length > 0 ? actual.withArgs(args) : actual,
        at,
        findings,
        at !== place,
      );
  }

  private isConverted(...nodes: TypeNode[]): boolean {
    return nodes.some((node) => isConverted(nonNullable(node), this.engine.registry));
  }

  private visitEntries(part: Part, findings: Findings, complaint: Complaint): void {
    for (const entry of entriesOf(part, this.engine)) {
      const { key } = entry;
      // `@ValidateNested` may be there for the keys alone.
      const forKeys = key !== undefined && isObject(key.value) && entry.node.kind === 'json';
      if (key) this.visit(key, findings, undefined);
      this.visit(entry, findings, forKeys ? undefined : complaint);
    }
  }

  private visitInstance(
    object: Properties,
    node: ClassNode,
    outer: Place,
    findings: Findings,
    hasConverter: boolean,
  ): void {
    const { engine, options } = this;
    const contract = engine.registry.contract(node);
    const wrapper = wrapperOf(contract.hierarchies);
    const [tag] = wrapper ? tagsOf(wrapper, contract.type) : [];
    const place = tag === undefined ? outer : outer.below(String(tag));
    const rules = cached(this.classes, contract, () => new ClassRules(contract, options));
    // `whitelist` must not strip a converted value or a key: without a property, a key would be another key.
    const isWhole = hasConverter || place.inKey || (contract.usesToJson && rules.isUnknown);
    if (rules.isUnknown && options.forbidUnknownValues && !isWhole) {
      findings.push(place.issue(UNKNOWN_VALUE));
      return;
    }
    if (options.whitelist && !isWhole) this.whitelist(object, rules, place, findings);

    // Most members have no findings, and stay holes.
    const byMember: Findings[] = [];
    const findingsOf = (key: string): Findings => (byMember[rules.constrained.get(key)!] ??= []);
    findings.push(byMember);
    const partOf = (key: string, value: unknown): Part => {
      // A constraint on the class itself names no member.
      if (!key) return { value: object, node, place };
      const member = rules.member(key);
      const { types } = member;
      if (!rules.isExtension(key) || !(types.read instanceof DictionaryType))
        return { value, node: types.read, place: place.ofMember(member) };
      return { value, node: types.read.withOptions({ keyPolicy: 'none', layout: 'object' }), place };
    };
    if (this.check === undefined) return;
    this.check({
      object,
      rules: rules.rules,
      wireName: (key) => wirePath(rules.member(key), place.prefix).at(-1) ?? rules.member(key).name,
      entries: (key, value) => {
        const part = narrowed(partOf(key, value), engine);
        return isCollection(part, engine) ? entriesOf(part, engine) : undefined;
      },
      fail: (key, message, entries = [partOf(key, undefined)]) => {
        findingsOf(key).push(entries.map((entry) => entry.place.issue(message)));
      },
      descend: (key, value, complaint) => {
        this.visit(partOf(key, value), findingsOf(key), rules.implied.has(key) ? undefined : complaint);
      },
    });
  }

  /** Plain data has no constraint to whitelist a property. `whitelist` alone would empty it in silence, and so leaves it. */
  private forbidProperties(object: object, place: Place, findings: Findings): void {
    const { whitelist, forbidNonWhitelisted } = this.options;
    if (whitelist && forbidNonWhitelisted) findings.push(Object.keys(object).map((key) => notWhitelisted(key, place)));
  }

  private whitelist(object: Properties, rules: ClassRules, place: Place, findings: Findings): void {
    for (const key of Object.keys(object).filter((candidate) => !rules.allows(candidate))) {
      if (!this.options.forbidNonWhitelisted) {
        Reflect.deleteProperty(object, key);
        continue;
      }
      const { name, initial } = rules.member(key);
      // What the constructor put there is not the sender's fault.
      if (object[key] === undefined || areEqual(object[key], initial)) continue;
      findings.push(notWhitelisted(keptNames.get(object)?.get(key) ?? (place.prefix ?? '') + name, place));
    }
  }
}
