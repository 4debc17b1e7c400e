import { fingerprintOf } from '../../support/equality';

/** Tells that a text is new without keeping any. Keeping the texts of a large dictionary costs as much as writing it. */
export class Fingerprints {
  private readonly table: Float64Array;

  /** `room` is how many texts may come. */
  constructor(private room: number) {
    this.table = new Float64Array(2 ** Math.ceil(Math.log2(room * 1.5)));
  }

  /** False if the text may have come before, or if there is no more room. */
  add(text: string): boolean {
    const { table } = this;
    const print = fingerprintOf(text);
    const mask = table.length - 1;
    let index = print & mask;
    for (; table[index] !== 0; index = (index + 1) & mask) if (table[index] === print) return false;
    table[index] = print;
    return --this.room >= 0;
  }
}
