import "./safekeeping.css";
import { FolderInput, ShieldAlert } from "lucide-preact";
import { refreshBackupStatus } from "../../api/backup.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { BACKUP_HREF, INSTALL_HREF } from "../../ui/href.ts";
import { navigate } from "../../ui/router.ts";
import { showError } from "../../ui/toasts.ts";
import { chooseFolder } from "../backup/folder.ts";
import { install } from "./install.ts";
import { hasMoved } from "./move.ts";
import { askForPromise, describeRisk } from "./promise.ts";
import type { Step } from "./state.ts";
import { putOff } from "./watch-safekeeping.ts";

interface Advice {
  title: string;
  text: string;
  action: string;
  run(): unknown;
}

function adviceFor(step: Step): Advice {
  const risk = { title: t("Your notes are only in this browser"), text: describeRisk() };
  const showHow = { action: t("Show me how"), run: () => navigate(INSTALL_HREF) };
  switch (step) {
    case "moveToApp":
      if (!hasMoved.value) return { ...risk, ...showHow };
      return {
        title: t("Your notes have moved to the app"),
        text: t("Write there. What you write here stays in this browser, which can erase it."),
        action: t("Move them again"),
        run: showHow.run,
      };
    case "bringNotes":
      return {
        title: t("Do you have notes in your browser?"),
        text: t("They are still there. The app starts empty, and you can bring them over in a minute."),
        ...showHow,
      };
    case "askBrowser":
      return { ...risk, action: t("Ask it to keep them"), run: askForPromise };
    case "install":
      return { ...risk, action: t("Install to keep them"), run: () => install().catch(showError) };
    case "chooseFolder":
      return {
        ...risk,
        action: t("Keep a copy in a folder"),
        run: () => chooseFolder().catch(showError).finally(refreshBackupStatus),
      };
    case "backUp":
      return { ...risk, action: t("Back up"), run: () => navigate(BACKUP_HREF) };
  }
}

export function Notice({ step }: { step: Step }) {
  const { title, text, action, run } = adviceFor(step);
  return (
    <section class="safekeeping on-screen" aria-label={title}>
      {step === "bringNotes" ? <FolderInput /> : <ShieldAlert />}
      <div class="safekeeping-text">
        <strong>{title}</strong>
        <p class="hint">{text}</p>
      </div>
      <div class="chips">
        <Button onClick={run}>{action}</Button>
        <Button variant="quiet" onClick={putOff}>
          {t("Not now")}
        </Button>
      </div>
    </section>
  );
}
