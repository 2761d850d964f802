import { Minus, Square, SquareCheck } from "lucide-preact";
import { formatNumber, plural, t } from "../../../locales/i18n.ts";
import { HighlightedText } from "../../../notes/markdown/HighlightedText.tsx";
import { Markdown } from "../../../notes/text/Markdown.tsx";
import type { Topic } from "./outline.ts";
import { pathOf, STEP, type Unfolding } from "./unfolding.ts";

const COLORS = ["--blue", "--green", "--purple", "--amber", "--danger"];

export interface Folds {
  shown: Unfolding;
  /** `control` is what was pressed. */
  show?(path: string, count: number, control: HTMLElement): void;
}

interface BranchProps extends Folds {
  topic: Topic;
  path: string;
  terms?: string[];
}

/** A topic and what it shows of its children, as nested lists. The browser lays them out, so text of any script wraps. */
export function Branch({ topic, path, ...shared }: BranchProps) {
  const { shown, show, terms } = shared;
  const { children, text } = topic;
  const count = Math.min(shown.get(path) ?? 0, children.length);
  const hidden = children.length - count;
  return (
    <>
      <div class="mind-topic">
        <Label topic={topic} terms={terms} />
        {path && children.length > 0 && (
          <button
            type="button"
            class="mind-fold"
            aria-label={t("Branches of {topic}", { topic: text })}
            aria-expanded={count > 0}
            onClick={({ currentTarget }) => show?.(path, count > 0 ? 0 : STEP, currentTarget)}
          >
            <span>{count > 0 ? <Minus /> : formatNumber(hidden)}</span>
          </button>
        )}
      </div>
      {count > 0 && (
        <ul>
          {children.slice(0, count).map((child, index) => (
            <li key={index} style={path ? undefined : { "--branch": `var(${COLORS[index % COLORS.length]})` }}>
              <Branch topic={child} path={pathOf(path, index)} {...shared} />
            </li>
          ))}
          {hidden > 0 && (
            <li key="more">
              <div class="mind-topic">
                <button
                  type="button"
                  class="mind-label"
                  onClick={({ currentTarget }) => show?.(path, count + STEP, currentTarget)}
                >
                  {plural(hidden, "{count} more branch", "{count} more branches")}
                </button>
              </div>
            </li>
          )}
        </ul>
      )}
    </>
  );
}

function Label({ topic: { text, markdown, isDone }, terms }: Pick<BranchProps, "topic" | "terms">) {
  const Box = isDone ? SquareCheck : Square;
  return (
    <div class="mind-label" dir="auto">
      {isDone !== undefined && <Box role="img" aria-label={isDone ? t("Finished task") : t("Open task")} />}
      {markdown ? (
        <Markdown content={markdown} terms={terms} thumbnails />
      ) : (
        <span>
          <HighlightedText text={text} terms={terms} />
        </span>
      )}
    </div>
  );
}
