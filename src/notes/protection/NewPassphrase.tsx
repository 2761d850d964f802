import { useSignal } from "@preact/signals";
import { MAX_PASSWORD_LENGTH } from "../../../worker/contract/limits.ts";
import { t } from "../../locales/i18n.ts";
import { Field } from "../../ui/Field.tsx";

const MIN_LENGTH = 8;

export const SECRET = { type: "password", required: true, maxLength: MAX_PASSWORD_LENGTH } as const;

/** The two fields in which a passphrase is chosen. `read` throws if it will not do. */
export function useNewPassphrase(label: string, { autofocus = false } = {}) {
  const first = useSignal("");
  const second = useSignal("");
  return {
    fields: (
      <>
        <Field label={label} value={first} {...SECRET} autocomplete="new-password" autofocus={autofocus} />
        <Field label={t("The same again")} value={second} {...SECRET} autocomplete="new-password" />
        <p class="hint">
          {t("At least {count} characters. Four or five random words are hard to guess and easy to type.", {
            count: MIN_LENGTH,
          })}
        </p>
      </>
    ),
    read(): string {
      if ([...first.value].length < MIN_LENGTH)
        throw new Error(t("The passphrase needs at least {count} characters.", { count: MIN_LENGTH }));
      if (first.value !== second.value) throw new Error(t("The two passphrases are not the same."));
      return first.value;
    },
  };
}
