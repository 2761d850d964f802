import { useSignal } from "@preact/signals";
import { recall } from "../../api/shelf.ts";
import { t } from "../../locales/i18n.ts";
import { LANGUAGES, type LanguageChoice } from "../../locales/languages.ts";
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

function storedChoice(): LanguageChoice {
  const stored = recall("language") ?? "";
  return Object.hasOwn(LANGUAGES, stored) ? (stored as LanguageChoice) : "auto";
}

/** Not through the shelf, which keeps nothing on a server's page: the sign-in page needs it, and it is no secret. */
function storeChoice(choice: LanguageChoice): void {
  if (choice === "auto") localStorage.removeItem("satchel:language");
  else localStorage.setItem("satchel:language", choice);
}
