import { Output, PIECE_BYTES, type Steps } from "../pieces.js";
import { CELL_BYTES, type Cells } from "./cells.js";
import { UNWRITTEN } from "./digits.js";

/** A small value is written at once. For any other, the steps that write it are returned. */
export type WriteItem = (index: number) => Steps | void;

/** A simple vector's items, or a way to write those of any other list. */
export type Column = Cells | WriteItem;

export function writeItem(out: Output, column: Column, index: number): Steps | void {
  return typeof column === "function" ? column(index) : column.write(out, index);
}

const WORD_BYTES = 8;

/** Text that is written for every row, such as `,"price":`. No eight bytes of UTF-8 are a NaN, so floats can carry it. */
class Label {
  readonly words: number[] = [];
  readonly length: number;

  constructor(text: string) {
    const padded = Buffer.from(text + " ".repeat(WORD_BYTES));
    this.length = padded.length - WORD_BYTES;
    for (let at = 0; at < this.length; at += WORD_BYTES) this.words.push(padded.readDoubleLE(at));
  }
}

/** The text around the cells of a table. */
export interface RowLayout {
  /** One of these stands before each cell. */
  labels: readonly string[];
  /** This follows each row, and `separator` follows it in all but the last. */
  ending: string;
  separator: string;
}

/** Writes a table a row at a time, and can stop after any cell. */
class RowWriter {
  /** With no instance alive, V8 forgets their shape, and with it the compiled code of every loop that used one. */
  static readonly keepsShape = new RowWriter(new Output(), [], 0, { labels: [""], ending: "", separator: "" });

  row = 0;
  #column = 0;
  readonly #out: Output;
  readonly #columns: readonly Column[];
  readonly #length: number;
  readonly #labels: Label[];
  /** What stands between two rows is written as one label, in place of the later row's first. */
  readonly #between: Label;
  /** This is enough for any label and a usual cell. */
  readonly #room: number;

  constructor(out: Output, columns: readonly Column[], length: number, { labels, ending, separator }: RowLayout) {
    this.#out = out;
    this.#columns = columns;
    this.#length = length;
    this.#labels = labels.map((text) => new Label(text));
    this.#between = new Label(ending + separator + labels[0]!);
    const longest = this.#labels.reduce((most, label) => Math.max(most, label.length), this.#between.length);
    this.#room = longest + WORD_BYTES + CELL_BYTES;
  }

  /** It stops at the end, when a piece is full, or at a cell that takes steps, which it returns. */
  advance(): Steps | void {
    const out = this.#out;
    const columns = this.#columns;
    const labels = this.#labels;
    const length = this.#length;
    let row = this.row;
    let index = this.#column;
    let steps: Steps | void = undefined;
    let view = out.reserve(this.#room);
    let limit = view.byteLength - this.#room;
    let at = out.position;
    do {
      const { words, length: labelBytes } = index === 0 && row > 0 ? this.#between : labels[index]!;
      for (let i = 0; i < words.length; i++) view.setFloat64(at + i * WORD_BYTES, words[i]!, true);
      at += labelBytes;
      const column = columns[index]!;
      const end = typeof column === "function" ? UNWRITTEN : column.put(view, at, row);
      if (end === UNWRITTEN || end > limit) {
        out.position = end === UNWRITTEN ? at : end;
        if (end === UNWRITTEN) steps = typeof column === "function" ? column(row) : column.writeUnusual(out, row);
        view = out.reserve(this.#room);
        limit = view.byteLength - this.#room;
        at = out.position;
      } else at = end;
      if (++index === columns.length) {
        index = 0;
        row++;
      }
    } while (!steps && row < length && (at < PIECE_BYTES || index > 0));
    out.position = at;
    this.row = row;
    this.#column = index;
    return steps;
  }
}

export function* writeRows(out: Output, columns: readonly Column[], length: number, layout: RowLayout): Steps {
  if (length === 0) return;
  for (const writer = new RowWriter(out, columns, length, layout); writer.row < length;) {
    const steps = writer.advance();
    if (steps) yield* steps;
    if (out.isFull) yield;
  }
  out.text(layout.ending);
}
