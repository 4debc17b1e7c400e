import { formatPath, ReadError, WriteError, type ErrorCode, type PathSegment } from '../../internal';
import { Job } from './options';

/** class-transformer has no limit, and overflows the stack at a few thousand levels. */
const MAX_DEPTH = 512;
/** How many more levels a way through the core counts for, since it takes more of the stack. */
const CROSSING_DEPTH = 2;

export const TOO_DEEP = 'The data is nested too deeply.';

/** How a value is reached from its parent: as a member, or by an index or a key. */
export type Link = { readonly from: string; readonly to: string; readonly property: string } | PathSegment;

/** The way from a call's root to the value at hand. */
export class Trail {
  private depth = 0;
  private limit = MAX_DEPTH;
  private parents: unknown[] = [];
  private links: Link[] = [];

  constructor(private readonly job: Job) {}

  /**
   * Goes down one level; `leave` comes back. A cycle is looked for only once the limit is reached, since an object
   * may well come again as another class, which leaves out the member that leads back.
   */
  enter(parent: unknown, link: Link): void {
    const { depth } = this;
    if (depth >= this.limit) throw this.tooDeep();
    this.parents[depth] = parent;
    this.links[depth] = link;
    this.depth = depth + 1;
  }

  leave(): void {
    this.depth--;
  }

  /** Runs an action at the end of a way that the core has gone. */
  across<T>(parent: unknown, links: readonly Link[], action: () => T): T {
    const { depth, limit } = this;
    try {
      this.limit -= CROSSING_DEPTH;
      for (const [index, link] of links.entries()) this.enter(index === 0 ? parent : undefined, link);
      return action();
    } finally {
      this.depth = depth;
      this.limit = limit;
    }
  }

  /** For work that goes on later, from here. */
  copy(): Trail {
    const copy = new Trail(this.job);
    copy.depth = this.depth;
    copy.parents = this.parents.slice(0, this.depth);
    copy.links = this.links.slice(0, this.depth);
    return copy;
  }

  /** In the names of the wire. */
  path(depth = this.depth): PathSegment[] {
    const side = this.job === Job.Write ? 'to' : 'from';
    return this.links.slice(0, depth).map((link) => (typeof link === 'object' ? String(link[side]) : link));
  }

  /** In the names of the classes' properties. */
  properties(): PathSegment[] {
    return this.links.slice(0, this.depth).map((link) => (typeof link === 'object' ? String(link.property) : link));
  }

  error(code: ErrorCode, message: string, depth = this.depth): Error {
    const issue = { code, path: formatPath(this.path(depth)), message };
    return this.job === Job.Read ? new ReadError([issue]) : new WriteError([issue]);
  }

  private tooDeep(): Error {
    const parents = this.parents.slice(0, this.depth);
    const again = parents.findIndex((parent, index) => parent !== undefined && parents.indexOf(parent) < index);
    return again < 0
      ? this.error('limit_exceeded', TOO_DEEP)
      : this.error('cycle', 'This object contains itself. Exclude the member, or set enableCircularCheck.', again);
  }
}
