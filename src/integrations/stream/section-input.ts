import {
  Cut,
  Input,
  JsonReader,
  type Call,
  type Engine,
  type Location,
  type PathSegment,
  type Reader,
} from '../../internal';

/** A container that is open around the items, or around a value that is passed over. */
export interface Frame {
  readonly isArray: boolean;
  /** How many elements or members have begun. */
  count: number;
  /** The current member's name. */
  name: string;
  /** How many elements stood in earlier sections. The section's reader counts from its own start. */
  earlierElements: number;
}

/** The name of a member that only stands in for the text before or after a section. */
const STAND_IN = '_';
const LAST_MEMBER = `"${STAND_IN}":0`;
const AFTER: Record<Cut, string> = {
  [Cut.BeforeComma]: `,${LAST_MEMBER}`,
  [Cut.AfterClosing]: `,${LAST_MEMBER}`,
  [Cut.AfterOpening]: LAST_MEMBER,
  [Cut.AfterTop]: '',
};

/**
 * One call that reads a document section by section, with the usual reader. Each section is set between a few
 * characters that open the containers around it again and a stand-in that marks its end:
 *
 *     {"…":[""    ,{"id":7},{"id":8}    ,"…":0
 */
export class SectionInput extends Input {
  /** The open containers, the outermost first. Whoever opens or closes one keeps this in step. */
  readonly frames: Frame[] = [];
  /** Whether the top value has begun. */
  begun = false;
  private readonly origin: { path: []; line: number; column: number };
  private sectionReader: JsonReader;
  /** Where the section starts in the reader's text. */
  private start = 0;
  /** Where the stand-in after the section starts. */
  private limit = 0;

  constructor({ serializer, settings }: Engine, call: Call) {
    const origin = { path: [] as [], line: 1, column: 1 };
    const reader = new JsonReader('', settings.limits, false);
    super(reader, serializer, settings, { ...call, origin });
    this.origin = origin;
    this.sectionReader = reader;
  }

  /** Leaves the reader where the last section ended. Without a cut, this is the last. */
  load(section: string, cut: Cut | undefined, { line, column }: Location): void {
    const { frames, settings, origin } = this;
    const openings = frames.map(({ isArray, count }) => (isArray ? '[' : count > 0 ? `{"${STAND_IN}":` : '{'));
    const followsValue = this.begun && frames.at(-1)?.count !== 0;
    const before = openings.join('') + (followsValue ? '""' : '');
    this.start = before.length;
    origin.line = line;
    origin.column = column - before.length;
    this.limit = cut === undefined || cut === Cut.AfterTop ? Infinity : before.length + section.length;
    this.sectionReader.release();
    const text = before + section + (cut === undefined ? '' : AFTER[cut]);
    const reader =
      (this.reader =
      this.sectionReader =
        new JsonReader(text, settings.limits, settings.syntax === 'lenient'));
    for (const frame of frames) {
      reader.peek();
      if (frame.isArray) reader.beginArray();
      else reader.beginObject();
      frame.earlierElements = Math.max(frame.count - 1, 0);
      if (frame.count === 0) break;
      if (frame.isArray) reader.nextElement();
      else reader.nextName();
    }
    if (followsValue) reader.skip();
  }

  /** Whether the element or member that the reader has moved to is the stand-in after the section. */
  isAtEnd(name: string | undefined): boolean {
    if (name !== undefined && name !== STAND_IN) return false;
    this.sectionReader.peek();
    return this.sectionReader.position >= this.limit;
  }

  /** Where the token last peeked at stands in the whole document. */
  here(): Location {
    const { line, column } = this.sectionReader.locate(this.sectionReader.position);
    return { line: this.origin.line + line - 1, column: line === 1 ? this.origin.column + column - 1 : column };
  }

  protected override get cursor(): Reader {
    const { reader, frames } = this;
    // Inside a key's own JSON there is another reader.
    if (reader !== this.sectionReader) return reader;
    const real = (step: PathSegment, level: number): PathSegment => {
      const frame = frames[level];
      if (frame === undefined) return step;
      if (typeof step === 'number') return step + frame.earlierElements;
      // A fault may come between the reading of a name and the frame's hearing of it.
      return level === reader.depth - 1 && this.isNameInSection() ? step : frame.name;
    };
    const cursor: Pick<Reader, 'depth' | 'path'> = {
      depth: reader.depth,
      path: (depth) => reader.path(depth).map(real),
    };
    return cursor as Reader;
  }

  /** Whether the innermost object's current name is in the section, and not a stand-in before it. */
  private isNameInSection(): boolean {
    const { line, column } = this.sectionReader.locate('name');
    return line > 1 || column > this.start;
  }
}
