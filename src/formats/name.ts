const utf8 = new TextEncoder();

/** A member name that is read or written often, with its JSON forms worked out once. */
export class Name {
  /** `"name":` in UTF-8, eight bytes a word, padded with zeros. */
  readonly words: readonly number[];
  readonly byteLength: number;
  /** `"name":` in UTF-16, four units a word. The last word ends with the colon, and may overlap the one before. */
  readonly unitWords: readonly number[];
  readonly unitLength: number;

  constructor(readonly text: string) {
    const json = `${JSON.stringify(text)}:`;
    const bytes = utf8.encode(json);
    this.byteLength = bytes.length;
    const padded = new Uint8Array(bytes.length + 7);
    padded.set(bytes);
    const view = new DataView(padded.buffer);
    this.words = Array.from({ length: padded.length >> 3 }, (_, word) => view.getFloat64(word * 8, true));

    this.unitLength = json.length;
    const units = new DataView(Uint16Array.from(json.split(''), (unit) => unit.charCodeAt(0)).buffer);
    // The empty name is shorter than a word, and NaN matches nothing.
    this.unitWords = Array.from({ length: Math.ceil(json.length / 4) }, (_, word) =>
      json.length < 4 ? NaN : units.getFloat64(Math.min(word * 4, json.length - 4) * 2, true),
    );
  }
}
