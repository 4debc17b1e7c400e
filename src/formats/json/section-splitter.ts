import { Char } from './chars';
import { Scratch, SLACK } from './scratch';

/** What a cut touches. */
export enum Cut {
  BeforeComma,
  AfterOpening,
  AfterClosing,
  AfterTop,
}

enum Within {
  Structure,
  String,
  Escape,
  Slash,
  LineComment,
  BlockComment,
  BlockCommentStar,
}

/**
 * Finds places where JSON text can be cut so that the reader never meets half a token or half an item. It only counts
 * brackets and follows strings and comments: whether the text is valid is for the reader to say.
 */
export class SectionSplitter {
  /** The kind of the last cut that was found. */
  cut = Cut.BeforeComma;
  /** Whether any of the loaded text is still to be scanned. */
  hasMore = false;
  /** How many containers are open where the scan stands. */
  depth = 0;
  private scratch = new Scratch(0);
  private length = 0;
  private offset = 0;
  private within = Within.Structure;
  private delimiter: number = Char.Quote;

  constructor(
    private readonly maxDepth: number,
    private readonly lenient: boolean,
  ) {}

  load(text: string): void {
    if (this.scratch.bytes.length < text.length + SLACK) this.scratch = new Scratch(text.length + SLACK);
    this.scratch.load(text);
    this.length = text.length;
    this.offset = 0;
    this.hasMore = text !== '';
  }

  /**
   * Scans on, and returns the last cut that it passes, or -1.
   *
   * `level` is the depth of the container whose items are wanted. While `inside` it, no cut falls within an item, and
   * the scan stops where it closes. Until then the scan stops wherever a container opens at that depth.
   */
  scan(level: number, inside: boolean, stopsAtFirst: boolean): number {
    const { bytes } = this.scratch;
    const { length, maxDepth, lenient } = this;
    const deepestCut = inside ? level : maxDepth;
    const stopOpening = inside ? -1 : level;
    const stopClosing = inside ? level - 1 : 0;
    let { depth } = this;
    let offset = this.passRest(this.offset);
    let last = -1;
    while (offset < length) {
      let unit = bytes[offset++]!;
      if (unit === Char.Quote) {
        // The zero after the text stops this too.
        do unit = bytes[offset++]!;
        while (unit > Char.Backslash || (unit !== Char.Quote && unit !== Char.Backslash && unit !== 0));
        if (unit !== Char.Quote) offset = this.begin(Within.String, Char.Quote, offset - 1);
      } else if (unit === Char.Comma) {
        if (depth > deepestCut) continue;
        last = offset - 1;
        this.cut = Cut.BeforeComma;
        if (stopsAtFirst) break;
      } else if ((unit | 0x20) === Char.OpenBrace) {
        if (++depth !== stopOpening && depth <= maxDepth) continue;
        last = offset;
        this.cut = Cut.AfterOpening;
        break;
      } else if ((unit | 0x20) === Char.CloseBrace) {
        if (--depth > deepestCut) continue;
        last = offset;
        this.cut = depth > 0 ? Cut.AfterClosing : Cut.AfterTop;
        if (stopsAtFirst || depth <= stopClosing) break;
      } else if (lenient && (unit === Char.Apostrophe || unit === Char.Slash)) {
        offset = this.begin(unit === Char.Slash ? Within.Slash : Within.String, unit, offset);
      }
    }
    this.depth = depth;
    this.offset = offset;
    this.hasMore = offset < length;
    return last;
  }

  private begin(within: Within, delimiter: number, offset: number): number {
    this.within = within;
    this.delimiter = delimiter;
    return this.passRest(offset);
  }

  /** Passes what is left of a string or a comment, which may go on in the next text. */
  private passRest(start: number): number {
    const { bytes } = this.scratch;
    const { length, delimiter } = this;
    let { within } = this;
    let offset = start;
    for (; within !== Within.Structure && offset < length; offset++) {
      const unit = bytes[offset]!;
      if (within === Within.String) {
        if (unit === delimiter) within = Within.Structure;
        else if (unit === Char.Backslash) within = Within.Escape;
      } else if (within === Within.Escape) within = Within.String;
      else within = inComment(within, unit);
    }
    this.within = within;
    return offset;
  }
}

function inComment(within: Within, unit: number): Within {
  if (within === Within.Slash)
    return unit === Char.Slash ? Within.LineComment : unit === Char.Star ? Within.BlockComment : Within.Structure;
  if (within === Within.LineComment) return unit === Char.LineFeed || unit === Char.Return ? Within.Structure : within;
  if (within === Within.BlockCommentStar && unit === Char.Slash) return Within.Structure;
  return unit === Char.Star ? Within.BlockCommentStar : Within.BlockComment;
}
