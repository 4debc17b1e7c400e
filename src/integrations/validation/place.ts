import { formatPath, type Issue, type PathSegment } from '../../internal';

/** Where a value stands on the wire. Its path is worked out only for an issue, since a key's text can be costly. */
export class Place {
  static readonly ROOT = new Place(undefined, () => [], false, false);

  private constructor(
    private readonly parent: Place | undefined,
    private readonly steps: () => readonly PathSegment[],
    /** The wire shows nothing below this place, so what is below goes in the message. */
    private readonly seals: false | 'key' | 'value',
    /** It is a dictionary's key, or a part of one. */
    readonly inKey: boolean,
  ) {}

  below(step: PathSegment | (() => readonly PathSegment[])): Place {
    return new Place(this, typeof step === 'function' ? step : () => [step], false, this.inKey);
  }

  /** The same place, for a key. `isText` where its parts have no paths of their own. */
  asKey(isText: boolean): Place {
    return new Place(this, () => [], isText && 'key', true);
  }

  /** The same place, for a value that a converter stands in for. */
  converted(): Place {
    return new Place(this, () => [], 'value', this.inKey);
  }

  issue(message: string): Issue {
    const chain = this.chain();
    const seal = chain.findIndex((place) => place.seals);
    const pathOf = (places: Place[]): string => formatPath(places.flatMap((place) => place.steps()));
    if (seal < 0) return { code: 'validation', path: pathOf(chain), message };
    const where = chain[seal]!.seals === 'key' ? ` (at ${pathOf(chain.slice(seal))} in the key)` : '';
    return { code: 'validation', path: pathOf(chain.slice(0, seal)), message: message + where };
  }

  private chain(): Place[] {
    const chain: Place[] = [this];
    for (let place = this.parent; place !== undefined; place = place.parent) chain.push(place);
    return chain.reverse();
  }
}
