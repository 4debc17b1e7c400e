import { Token } from '../formats/reader';
import type { Input } from '../session/input';
import { Fault } from '../support/fault';
import { cached } from '../support/values';
import { accept, type Match, type Matcher } from './match';
import { CONTAINERS } from './tokens';

/** Finds which of several types an object or an array fits best. */
export class Chooser implements Matcher {
  readonly tokens: number;
  /**
   * The winners and their matches in each document, by the value's position or identity. Without them, a union inside
   * unions would be looked over once for each way that leads to it.
   */
  private readonly known = new WeakMap<object, Map<unknown, Winner>>();

  constructor(private readonly alternatives: readonly Matcher[]) {
    this.tokens = alternatives.reduce((all, { tokens }) => all | tokens, 0);
  }

  match(input: Input): Match {
    const { reader } = input;
    const token = reader.peek();
    const winner = this.choose(input);
    if (token === Token.Array || token === Token.Object)
      cached(this.known, reader, () => new Map<unknown, Winner>()).set(placeOf(input), winner);
    if (winner.index < 0) return () => new Fault('invalid_value', 'The value fits no alternative.');
    return accept(input) + winner.match;
  }

  /** Consumes nothing. The alternative at `first` wins a tie, and is given `target`. */
  choose(input: Input, first = -1, target?: unknown): Winner {
    const { alternatives } = this;
    const { reader } = input;
    const isScalar = ((1 << reader.peek()) & CONTAINERS) === 0;
    const known = isScalar ? undefined : this.known.get(reader)?.get(placeOf(input));
    if (known !== undefined) return known;
    const start = reader.mark();
    let best: Winner = { index: -1, match: Infinity };
    for (let turn = -1; turn < alternatives.length && best.match > 0; turn++) {
      const index = turn < 0 ? first : turn;
      const alternative = alternatives[index];
      // A class that has a place for every member gives way to no dictionary.
      if (!alternative || (best.match < 1 && alternatives[best.index]?.isClass && !alternative.isClass)) continue;
      const match = alternative.match(input, turn < 0 ? target : undefined);
      reader.reset(start);
      if (typeof match === 'number' && match < best.match) best = { index, match };
    }
    return best;
  }
}

/** `index` is -1 if no alternative fits. */
interface Winner {
  readonly index: number;
  readonly match: number;
}

function placeOf({ reader }: Input): unknown {
  return reader.inMemory() ?? reader.position;
}
