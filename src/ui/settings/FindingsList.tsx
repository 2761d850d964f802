import type { Message } from "../../../worker/contract/message.ts";
import "./findings.css";
import type { Findings } from "../../../worker/contract/findings.ts";
import { verbatim } from "../../../worker/contract/message.ts";
import { plural, tMessage } from "../../locales/i18n.ts";

const SHOWN_AT_ONCE = 5;

/** What is damaged or left out, and what to do about it. */
export function FindingsList({
  problems,
  problemCount = problems.length,
  advice = [],
  // An older server sends only the English.
  problemsInfo = problems.map(verbatim),
  adviceInfo = advice.map(verbatim),
}: Pick<Findings, "problems"> & Partial<Findings>) {
  const restCount = problemCount - SHOWN_AT_ONCE;
  return (
    <div class="findings">
      <Problems problems={problemsInfo.slice(0, SHOWN_AT_ONCE)} />
      {restCount > 0 && (
        <details>
          <summary>{plural(restCount, "{count} more problem", "{count} more problems")}</summary>
          <Problems problems={problemsInfo.slice(SHOWN_AT_ONCE)} />
        </details>
      )}
      {adviceInfo.map((step) => (
        <p key={step.text}>{tMessage(step)}</p>
      ))}
    </div>
  );
}

const Problems = ({ problems }: { problems: Message[] }) => (
  <ul class="error">
    {problems.map((problem, index) => (
      <li key={index}>{tMessage(problem)}</li>
    ))}
  </ul>
);
