import { formatPath, wirePath, type Issue, type Member, type PathSegment } from '../../internal';

/** Where a value stands on the wire. Its path is worked out only for an issue, since a key's text can be costly. */
export class Place {
  static readonly ROOT = new Place(undefined, () => [], false, false);

  private constructor(
    private readonly parent: Place | undefined,
    private readonly step: PathSegment | (() => readonly PathSegment[]),
    /** Set for a key written as text and for a converted value. Their parts have no paths, so an issue's path ends here. */
    private readonly opaque: false | 'key' | 'value',
    /** It is a dictionary's key, or a part of one. */
    readonly inKey: boolean,
    /** Set for an instance that is inlined: what stands before the names of its members. */
    readonly prefix?: string,
  ) {}

  below(step: PathSegment | (() => readonly PathSegment[])): Place {
    return new Place(this, step, false, this.inKey);
  }

  /** The place of a member of the instance that stands here. */
  ofMember(member: Member): Place {
    const prefix = member.prefix === undefined ? undefined : (this.prefix ?? '') + member.prefix;
    return new Place(this, () => wirePath(member, this.prefix), false, this.inKey, prefix);
  }

  /** The same place, for a key. `isText` says that it is written as one string, in which a path cannot point. */
  asKey(isText: boolean): Place {
    return new Place(this, () => [], isText && 'key', true);
  }

  /** The same place, for a value that a converter stands in for. */
  converted(): Place {
    return new Place(this, () => [], 'value', this.inKey);
  }

  /** The steps from the root. */
  path(): PathSegment[] {
    return this.chain().flatMap((place) => place.steps());
  }

  issue(message: string): Issue {
    const chain = this.chain();
    const firstOpaque = chain.findIndex((place) => place.opaque);
    const pathOf = (places: Place[]): string => formatPath(places.flatMap((place) => place.steps()));
    if (firstOpaque < 0) return { code: 'validation', path: pathOf(chain), message };
    const where = chain[firstOpaque]!.opaque === 'key' ? ` (at ${pathOf(chain.slice(firstOpaque))} in the key)` : '';
    return { code: 'validation', path: pathOf(chain.slice(0, firstOpaque)), message: message + where };
  }

  private steps(): readonly PathSegment[] {
    return typeof this.step === 'function' ? this.step() : [this.step];
  }

  private chain(): Place[] {
    const chain: Place[] = [this];
    for (let place = this.parent; place !== undefined; place = place.parent) chain.push(place);
    return chain.reverse();
  }
}
