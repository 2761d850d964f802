import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { Dialog } from "../../ui/Dialog.tsx";
import { showLayer } from "../../ui/layer.ts";
import { askForKey } from "./unlocking.tsx";

type Choice = "unlock" | "make";

/** A link that finds nothing may mean a locked note. Resolves to whether to look again, and make the note if it is still missing. */
export async function askAboutTitle(title: string): Promise<boolean> {
  const choice = await showLayer<Choice>((close) => (
    <Dialog title={t("It may be a locked note")} onClose={() => close()}>
      <p>{t("No readable note is called “{title}”. Unlock to look among the protected ones.", { title })}</p>
      <div class="dialog-actions">
        <Button onClick={() => close("make")}>{t("Make a plain note")}</Button>
        <Button variant="primary" onClick={() => close("unlock")}>
          {t("Unlock")}
        </Button>
      </div>
    </Dialog>
  ));
  return choice === "unlock" ? askForKey() : choice === "make";
}
