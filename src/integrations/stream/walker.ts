import {
  Fault,
  quote,
  Token,
  VALUES,
  type Call,
  type Cut,
  type Engine,
  type Location,
  type PathSegment,
} from '../../internal';
import { failureAt, NONE, readItem, type Content } from './parser';
import { SectionInput, type Frame } from './section-input';

const OBJECT_ADVICE = 'Set path to read one inside it, or lines: true for JSON Lines.';

/** Goes through a document's sections: down the path, over the items there, and past everything else. */
export class Walker {
  /** Whether the innermost open container is the one with the items. */
  isAtItems = false;
  private readonly input: SectionInput;
  private readonly path: PathSegment[];
  /** The steps of the path that have been found, as the document spells them. */
  private readonly found: PathSegment[] = [];
  /** Where each open container on the path starts. */
  private readonly starts: Location[] = [];
  private hasSection = false;
  private isLast = false;
  private mayUnwrap: boolean;

  constructor(
    private readonly engine: Engine,
    private readonly content: Content,
    path: readonly PathSegment[],
    private readonly call: Call,
  ) {
    this.input = new SectionInput(engine, call);
    this.path = [...path];
    this.mayUnwrap = content.isWrapped;
  }

  /** The depth of the container with the items. */
  get level(): number {
    return this.path.length + 1;
  }

  /** How many of the open containers lie on the path. */
  private get depthOnPath(): number {
    return this.starts.length;
  }

  resume(section: string, cut: Cut | undefined, location: Location): void {
    this.input.load(section, cut, location);
    this.hasSection = true;
    this.isLast = cut === undefined;
  }

  /** The path of the element that comes next, or of the object whose member does. */
  nextPath(): PathSegment[] {
    const { frames } = this.input;
    const path = frames.slice(0, -1).map(({ isArray, count, name }) => (isArray ? count - 1 : name));
    const last = frames.at(-1);
    return last?.isArray ? [...path, last.count] : path;
  }

  /** The section's next item. */
  next(): unknown {
    try {
      while (this.hasSection) {
        const item = this.step();
        if (item !== NONE) return item;
      }
      return NONE;
    } catch (error) {
      throw this.input.failure(error);
    }
  }

  private step(): unknown {
    const { input } = this;
    const { reader, frames } = input;
    if (frames.length === 0) return this.stepAtTop();
    const frame = frames[frames.length - 1]!;
    const name = frame.isArray ? undefined : reader.nextName();
    if (frame.isArray ? !reader.nextElement() : name === undefined) this.close();
    else if (input.isAtEnd(name)) this.hasSection = false;
    else {
      frame.count++;
      if (name !== undefined) frame.name = name;
      if (this.isAtItems) {
        const item = readItem(this.content, input, name);
        // The input ends inside the container, so this may be only the first digits of a number.
        return this.isLast ? NONE : item;
      }
      if (frames.length === this.depthOnPath && this.isNextStep(frame)) this.enter();
      else this.passOver();
    }
    return NONE;
  }

  private stepAtTop(): typeof NONE {
    if (this.input.begun) {
      this.input.reader.end();
      this.hasSection = false;
    } else {
      this.input.begun = true;
      this.enter();
    }
    return NONE;
  }

  /** Whether the current element or member of a container on the path is its next step. */
  private isNextStep({ isArray, count, name }: Frame): boolean {
    const { caseInsensitive, duplicateKeys } = this.input.settings;
    const wanted = this.path[this.depthOnPath - 1];
    const earlier = this.found[this.depthOnPath - 1];
    const step = isArray ? count - 1 : name;
    const differsInCaseOnly = caseInsensitive && !isArray && name.toLowerCase() === String(wanted).toLowerCase();
    if (step !== wanted && (!differsInCaseOnly || earlier === wanted)) return false;
    if (earlier === undefined) this.found.push(step);
    else if (duplicateKeys !== 'first') {
      const advice = `Set ${earlier === step ? "duplicateKeys: 'first'" : 'caseInsensitive: false'} to read only one.`;
      const message = `The member ${quote(name)} comes twice, and the first has been read already. ${advice}`;
      throw new Fault('duplicate_key', message).at('name');
    }
    return earlier === undefined;
  }

  /** Opens a container on the path. */
  private enter(): void {
    const { input, content, path } = this;
    const token = input.reader.peek();
    if (this.depthOnPath === path.length && token === Token.Object && this.mayUnwrap) {
      path.push(VALUES);
      this.mayUnwrap = false;
    }
    const step = path[this.depthOnPath];
    if (step === undefined) {
      if (token !== Token.Array && (token !== Token.Object || content.readMember === undefined)) {
        throw input.mismatch(content.expected, token === Token.Object ? OBJECT_ADVICE : '');
      }
      this.isAtItems = true;
    } else if (token !== (typeof step === 'number' ? Token.Array : Token.Object)) {
      throw input.mismatch(`${typeof step === 'number' ? 'an array' : 'an object'} for the path to go through`);
    }
    this.starts.push(input.here());
    this.open(token);
  }

  /** A container is gone through, not skipped, since it may reach beyond the section. */
  private passOver(): void {
    const token = this.input.reader.peek();
    if (token === Token.Array || token === Token.Object) this.open(token);
    else this.input.reader.skip();
  }

  private open(token: Token): void {
    const { reader, frames } = this.input;
    if (token === Token.Array) reader.beginArray();
    else reader.beginObject();
    frames.push({ isArray: token === Token.Array, count: 0, name: '', earlierElements: 0 });
  }

  private close(): void {
    const { frames } = this.input;
    frames.pop();
    this.isAtItems = false;
    if (frames.length >= this.depthOnPath) return;
    const start = this.starts.pop()!;
    const missing = this.path[this.depthOnPath];
    if (missing === undefined || this.found.length > this.depthOnPath) return;
    const what = typeof missing === 'number' ? `element ${missing}` : `member ${quote(missing)}`;
    const isWrapper = this.content.isWrapped && !this.mayUnwrap;
    const advice = isWrapper ? ` It would hold ${this.content.expected}. ${OBJECT_ADVICE}` : '';
    const fault = new Fault('missing_member', `The path leads to the ${what}, which is missing.${advice}`);
    throw failureAt(this.engine, fault, { ...this.call, origin: { path: [...this.found, missing], ...start } });
  }
}
