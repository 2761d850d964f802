import { t } from "../../locales/i18n.ts";
import { noteHref } from "../../ui/href.ts";
import { noteNameOf } from "./run-script.ts";
import type { Run } from "./state.ts";

const SHOWN_LENGTH = 10_000;

export const Output = ({ run }: { run: Run | "running" }) => (
  <div class="script-output stack" role="status" aria-label={t("Output")}>
    {run === "running" ? (
      <p class="hint">{t("Running…")}</p>
    ) : (
      <>
        {run.logs.length > 0 && <Text class="script-logs" text={run.logs.join("\n")} />}
        {run.error === undefined ? <Result value={run.result} /> : <p class="error">{run.error}</p>}
      </>
    )}
  </div>
);

function Result({ value }: { value: unknown }) {
  const name = noteNameOf(value);
  if (name) return <a href={noteHref(name)}>{t("Open the note that it gave")}</a>;
  if (value === null) return <p class="hint">{t("It has run, and returned nothing.")}</p>;
  const text = typeof value === "string" ? value : JSON.stringify(value, null, 2);
  return <Text text={text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text} />;
}

const Text = ({ text, ...props }: { text: string; class?: string }) => (
  // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard has to be able to scroll it
  <pre tabIndex={0} {...props}>
    {text}
  </pre>
);
