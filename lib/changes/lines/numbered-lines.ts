// Diffs compare numbers, not texts: equal lines get equal numbers.
import type { Bytes } from '../../base/bytes';
import type { Lines } from './span';

const MOST_LINES = 1_000_000;

export interface NumberedText {
  text: Bytes;
  lines: Lines;
  /** Where each line starts, and then where the text ends. */
  starts: number[];
}

export class LineNumbers {
  private readonly numbers = new Map<Bytes, number>();

  /** One more than the highest number that `learn` or `lookUp` has given. */
  get count(): number {
    return this.numbers.size + 1;
  }

  /** Returns undefined if there are too many lines. */
  learn(text: Bytes): NumberedText | undefined {
    const { numbers } = this;
    return numberLines(text, (line) => numbers.get(line) ?? numbers.set(line, numbers.size).size - 1);
  }

  /** For a text that is compared only with learned ones. Its new lines match nothing, so they share one number. */
  lookUp(text: Bytes): NumberedText | undefined {
    const { numbers } = this;
    return numberLines(text, (line) => numbers.get(line) ?? numbers.size);
  }
}

/** A last line without a newline differs from the same line with one. */
function numberLines(text: Bytes, numberOf: (line: Bytes) => number): NumberedText | undefined {
  const [lines, starts]: number[][] = [[], [0]];
  for (let start = 0; start < text.length; starts.push(start)) {
    const line = text.slice(start, (start = text.indexOf('\n', start) + 1 || text.length));
    if (lines.push(numberOf(line)) > MOST_LINES) return undefined;
  }
  return { text, lines: Int32Array.from(lines), starts };
}
