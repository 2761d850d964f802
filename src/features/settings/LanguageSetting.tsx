import { useSignal } from "@preact/signals";
import { LANGUAGES, type LanguageChoice, storeChoice, storedChoice } from "../../locales/choice.ts";
import { t } from "../../locales/i18n.ts";
import { notStored } from "../../ui/lazy.tsx";
import { Select } from "../../ui/Select.tsx";
import { Setting } from "../../ui/settings/Setting.tsx";
import { showError } from "../../ui/toasts.ts";

export function LanguageSetting() {
  const shown = useSignal(storedChoice());

  async function choose(choice: LanguageChoice): Promise<void> {
    shown.value = choice;
    try {
      await (await import("../../locales/switch-language.ts")).switchLanguage(choice);
    } catch {
      shown.value = storedChoice();
      throw new Error(notStored());
    }
    if (shown.value === choice) storeChoice(choice);
  }

  return (
    <Setting title={t("Language")} detail={t("For this device. The translations were written by an AI model.")}>
      <Select<LanguageChoice>
        label={t("Language")}
        value={shown.value}
        options={{ auto: t("As the browser"), ...LANGUAGES }}
        onChange={(choice) => choose(choice).catch(showError)}
      />
    </Setting>
  );
}
