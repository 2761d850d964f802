import "./findings.css";
import type { Findings } from "../../../worker/contract/findings.ts";
import { plural, tMessage } from "../../locales/i18n.ts";

const SHOWN_AT_ONCE = 5;

/** What is damaged or left out, and what to do about it. */
export function FindingsList({
  problems,
  problemCount = problems.length,
  advice = [],
}: Pick<Findings, "problems"> & Partial<Findings>) {
  const restCount = problemCount - SHOWN_AT_ONCE;
  return (
    <div class="findings">
      <Problems problems={problems.slice(0, SHOWN_AT_ONCE)} />
      {restCount > 0 && (
        <details>
          <summary>{plural(restCount, "{count} more problem", "{count} more problems")}</summary>
          <Problems problems={problems.slice(SHOWN_AT_ONCE)} />
        </details>
      )}
      {advice.map((step) => (
        <p key={step}>{tMessage(step)}</p>
      ))}
    </div>
  );
}

const Problems = ({ problems }: Pick<Findings, "problems">) => (
  <ul class="error">
    {problems.map((problem, index) => (
      <li key={index}>{tMessage(problem)}</li>
    ))}
  </ul>
);
