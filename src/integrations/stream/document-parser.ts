import {
  exceedsBytes,
  SectionSplitter,
  type Call,
  type Cut,
  type Engine,
  type Fault,
  type Location,
  type PathSegment,
} from '../../internal';
import { locationAfter } from './location';
import { failureAt, itemTooLarge, NONE, type Content, type Parser } from './parser';
import { Walker } from './walker';

/**
 * Reads one JSON document. It gathers text up to a cut, a place between two items where no token is split. The text
 * from one cut to the next is a section, and the walker reads the items in it.
 */
export class DocumentParser implements Parser {
  private readonly splitter: SectionSplitter;
  private readonly walker: Walker;
  private text = '';
  /** How much of the text has gone into sections. */
  private taken = 0;
  /** What has come since the last cut, from earlier text. */
  private pending = '';
  /** Where the next section starts. */
  private location: Location = { line: 1, column: 1 };
  private state: 'open' | 'ended' | 'done' = 'open';
  private fault: Fault | undefined;

  constructor(
    private readonly engine: Engine,
    content: Content,
    path: readonly PathSegment[],
    private readonly call: Call,
  ) {
    const { limits, syntax } = engine.settings;
    this.splitter = new SectionSplitter(limits.maxDepth, syntax === 'lenient');
    this.walker = new Walker(engine, content, path, call);
  }

  push(text: string): void {
    this.text = text;
    this.taken = 0;
    this.splitter.load(text);
  }

  end(fault?: Fault): void {
    this.state = 'ended';
    this.fault = fault;
  }

  next(): unknown {
    for (;;) {
      const item = this.walker.next();
      if (item !== NONE || !this.nextSection()) return item;
    }
  }

  private nextSection(): boolean {
    const { splitter, walker, text, taken, pending } = this;
    const { maxBytes } = this.engine.settings.limits;
    // Where an item could be too large, a section holds one item only, and is measured.
    const mayExceedLimit = (pending.length + text.length - taken) * 3 > maxBytes;
    const cut = splitter.hasMore ? splitter.scan(walker.level, walker.isAtItems, mayExceedLimit) : -1;
    this.taken = cut < 0 ? text.length : cut;
    const section = pending + text.slice(taken, this.taken);
    if (cut < 0 && this.state !== 'ended') {
      this.pending = section;
      if (section.length > maxBytes + 1) this.checkSize(section);
      return false;
    }
    this.pending = '';
    if (mayExceedLimit) this.checkSize(section, walker.isAtItems && splitter.depth < walker.level);
    if (cut >= 0) this.walk(section, splitter.cut);
    else if (this.fault) throw this.failure(this.fault, [], section);
    else {
      this.state = 'done';
      this.walk(section);
    }
    return true;
  }

  private walk(section: string, cut?: Cut): void {
    this.walker.resume(section, cut, this.location);
    this.location = locationAfter(this.location, section);
  }

  /** The comma before an item, and the bracket that `closes` their container, do not count. */
  private checkSize(section: string, closes = false): void {
    const { limits } = this.engine.settings;
    if (!exceedsBytes(section, limits.maxBytes + Number(section.startsWith(',')) + Number(closes))) return;
    const fault = itemTooLarge(limits);
    fault.message += ' If it should be smaller, it may lack a closing quote or bracket.';
    // The error points past the leading white space. Only this much of it is sure to have come, whatever the chunks.
    const [lead = ''] = /^[ \t\r\n,]*/.exec(section.slice(0, limits.maxBytes / 3)) ?? [];
    throw this.failure(fault, this.walker.nextPath(), lead);
  }

  /** `before` is the text between the last cut and the fault. */
  private failure(fault: Fault, path: PathSegment[], before: string): unknown {
    return failureAt(this.engine, fault, { ...this.call, origin: { path, ...locationAfter(this.location, before) } });
  }
}
