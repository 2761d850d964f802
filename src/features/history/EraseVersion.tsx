import { Flame } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { messageOf } from "../../../worker/contract/errors.ts";
import { call } from "../../api/client.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";

interface EraseVersionProps {
  name: string;
  onErased(): Promise<void>;
  /** The version's other buttons, which give way to the question. */
  children: ComponentChildren;
}

/** Erasing has no Undo, so it asks first. It does that in place, so that the version stays in view. */
export function EraseVersion({ name, onErased, children }: EraseVersionProps) {
  const [question, setQuestion] = useState<{ name: string; isBusy?: boolean; error?: string }>();
  const asked = question?.name === name ? question : undefined;

  async function erase(): Promise<void> {
    setQuestion({ name, isBusy: true });
    try {
      await call("DELETE memos/{id}/revisions/{revision}", { name });
      await onErased();
    } catch (error) {
      setQuestion({ name, error: messageOf(error) });
    }
  }

  // The first button is one element in both states, so that it keeps the focus and a double click erases nothing.
  return (
    <div class="dialog-actions history-actions">
      <Button
        variant={asked ? "outline" : "quiet"}
        icon={asked ? undefined : Flame}
        busy={asked?.isBusy}
        onClick={() => setQuestion(asked ? undefined : { name })}
      >
        {asked ? t("Cancel") : t("Erase…")}
      </Button>
      {asked ? (
        <>
          <p class={asked.error ? "error" : undefined} role="alert">
            {asked.error ?? t("Erase this version? This cannot be undone.")}
          </p>
          <Button variant="danger" busy={asked.isBusy} onClick={erase}>
            {t("Erase for good")}
          </Button>
        </>
      ) : (
        children
      )}
    </div>
  );
}
