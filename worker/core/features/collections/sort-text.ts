import { fold } from "../../../contract/fold.ts";
import type { Sql } from "../../kernel/sql/sql.ts";

/** Sorts as people do: without regard to case or accents, and with "Part 2" before "Part 10". */
export const sortText = (text: string) => fold(text).replace(/\d+/g, (digits) => digits.padStart(12, "0"));

export const defineSortText = (sql: Sql) => sql.define("sort_text", (text) => sortText(String(text ?? "")));
