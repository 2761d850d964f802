import type { Condition } from "../../contract/search/condition.ts";
import { type Fragment, fragment, join, raw } from "../store/sql.ts";

/** The one SQL builder: a condition as an expression over the note `n`. */
export function predicate(condition: Condition): Fragment {
  switch (condition.kind) {
    case "and":
      return balanced(condition.parts.map(predicate), "AND", "1");
    case "not":
      return fragment`NOT ${predicate(condition.part)}`;
    case "text":
      return fact(fragment`instr(folded_text, ${condition.folded}) > 0`);
    case "tag":
      return fact(fragment`instr(folded_tags, ${`\n${condition.folded}\n`}) > 0`);
  }
}

const fact = (expression: Fragment) => fragment`(SELECT ${expression} FROM note_facts WHERE note_id = n.id)`;

/** SQLite limits an expression's depth, and a flat chain is as deep as it is long. */
function balanced(parts: Fragment[], operator: "AND" | "OR", whenEmpty: string): Fragment {
  if (parts.length <= 1) return parts[0] ?? raw(whenEmpty);
  const middle = parts.length >> 1;
  const halves = [parts.slice(0, middle), parts.slice(middle)].map((half) => balanced(half, operator, whenEmpty));
  return fragment`(${join(halves, ` ${operator} `)})`;
}
