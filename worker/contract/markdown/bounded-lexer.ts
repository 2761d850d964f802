import { Lexer, type MarkedOptions, type Token, type TokensList } from "marked";
import { textToken } from "./references.ts";

/*
 * Some inputs cost `marked` the square of their length, or its stack. These bounds count work,
 * not time, so that every device derives the same tags from the same note.
 */
const MAX_LINES = 60_000;
const MAX_DEPTH = 48;
/** Pairs of emphasis marks that one note may ask to have compared. */
const DELIMITER_BUDGET = 2_000_000;
const FREE_DELIMITERS = 64;
/** The sum of the squared lengths of long runs of blanks or punctuation. */
const RUN_BUDGET = 50_000_000;

export class TooComplex extends Error {}

export class BoundedLexer extends Lexer {
  #depth = 0;
  #delimiterBudget = DELIMITER_BUDGET;
  #runsLeft: number;

  constructor(
    private readonly source: string,
    options: MarkedOptions,
  ) {
    super(options);
    // Only a table that pads short rows with cells makes more runs of text than it has characters.
    this.#runsLeft = source.length + 1000;
  }

  /** @throws TooComplex */
  run(): TokensList {
    if (count(this.source, /\r\n?|\n/g) > MAX_LINES || runCost(this.source) > RUN_BUDGET) throw new TooComplex();
    return this.lex(this.source);
  }

  override blockTokens(source: string, tokens?: Token[], lastParagraphClipped?: boolean): TokensList {
    return this.#nested(() => super.blockTokens(source, tokens, lastParagraphClipped) as TokensList);
  }

  override inline(source: string, tokens?: Token[]): Token[] {
    if (--this.#runsLeft < 0) throw new TooComplex();
    return super.inline(source, tokens);
  }

  override inlineTokens(source: string, tokens: Token[] = []): Token[] {
    const delimiters = source.length > FREE_DELIMITERS ? count(source, /[*~[<`$]|(?<![\p{L}\p{N}])_/gu) : 0;
    const cost = delimiters > FREE_DELIMITERS ? delimiters ** 2 : 0;
    if (cost > this.#delimiterBudget) {
      tokens.push(textToken(source));
      return tokens;
    }
    this.#delimiterBudget -= cost;
    return this.#nested(() => super.inlineTokens(source, tokens));
  }

  #nested<T>(lex: () => T): T {
    if (++this.#depth > MAX_DEPTH) throw new TooComplex();
    const result = lex();
    this.#depth--;
    return result;
  }
}

function count(text: string, pattern: RegExp): number {
  let found = 0;
  while (pattern.test(text)) found++;
  return found;
}

function runCost(text: string): number {
  let cost = 0;
  for (const [run] of text.matchAll(/[ \t]{200,}|[!-/:-@[-`{-~]{200,}/g)) cost += run.length ** 2;
  return cost;
}
