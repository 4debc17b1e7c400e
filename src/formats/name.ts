const utf8 = new TextEncoder();

/** A member name that is read or written often, with its JSON form, `"name":` in UTF-8, worked out once. */
export class Name {
  declare readonly byteLength: number;
  declare readonly isAscii: boolean;
  /** Eight bytes a word, padded with zeros. */
  declare readonly words: readonly number[];
  /** The first four bytes and the last four, which may overlap. */
  declare readonly firstFour: number;
  declare readonly lastFour: number;
  /** The last eight bytes, if it has more. */
  declare readonly lastWord: number;

  constructor(readonly text: string) {
    const json = `${JSON.stringify(text)}:`;
    const bytes = utf8.encode(json);
    const { length } = bytes;
    const padded = new Uint8Array(length + 7);
    padded.set(bytes);
    const view = new DataView(padded.buffer);
    this.byteLength = length;
    this.isAscii = length === json.length;
    this.words = Array.from({ length: padded.length >> 3 }, (_, word) => view.getFloat64(word * 8, true));
    this.firstFour = view.getInt32(0, true);
    this.lastFour = view.getInt32(Math.max(length - 4, 0), true);
    this.lastWord = view.getFloat64(Math.max(length - 8, 0), true);
  }
}
