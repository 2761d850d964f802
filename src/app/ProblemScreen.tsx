import { CircleAlert } from "lucide-preact";
import { type Problem, pendingUpdate } from "../api/host.ts";
import { t, tMessage } from "../locales/i18n.ts";
import { Button } from "../ui/Button.tsx";
import { EmptyState } from "../ui/EmptyState.tsx";
import { lazy } from "../ui/lazy.tsx";

const Rescue = lazy(async () => (await import("../features/backup/Rescue.tsx")).Rescue);
/** The file is there, and can be read as bytes. */
const RESCUABLE = ["DATABASE_DAMAGED", "DATABASE_NEWER", "STORAGE_FULL"];

function explain(reason: Problem["reason"]): [title: string, advice: string] {
  switch (reason) {
    case "INSECURE_ORIGIN":
      return [
        t("Satchel needs a secure address"),
        t("Browsers let an app work offline only over HTTPS or on localhost. Open Satchel at such an address."),
      ];
    case "NO_SERVICE_WORKER":
      return [
        t("Satchel cannot start in this window"),
        t(
          "It needs a service worker, which this window does not allow. Leave private browsing, allow this site to store data, or free some space.",
        ),
      ];
    case "STORAGE_UNAVAILABLE":
      return [
        t("Storage is unavailable"),
        t(
          "This window has no private file system (OPFS), so notes could not be kept. Leave private browsing, or use a current Chrome, Edge, Firefox or Safari.",
        ),
      ];
    case "SERVER_UNREACHABLE":
      return [t("The server does not answer"), t("Your notes are kept there. Check your connection, and try again.")];
    case "STORAGE_FULL":
      return [
        t("Storage is full"),
        t("There is no room to open your notes. Nothing is erased. Free some space on this device."),
      ];
    case "DATABASE_BUSY":
      return [
        t("Your notes are busy in another tab"),
        t("Another tab or window has them open and does not answer. Close it, and this one carries on by itself."),
      ];
    case "DATABASE_DAMAGED":
      return [
        t("The database is damaged"),
        t(
          "Satchel could not open your notes, and has left the file as it is. Do not clear this site’s data: much of a damaged database can often be recovered.",
        ),
      ];
    case "DATABASE_NEWER":
      return [
        t("These notes need a newer Satchel"),
        t("A newer release saved them, and this one has left them untouched. Go online and reload to update."),
      ];
    default:
      return [
        t("Satchel could not start"),
        t("Nothing is erased. Reload the page; if that does not help, restart the browser."),
      ];
  }
}

export function ProblemScreen({ reason, detail }: Problem) {
  const [title, advice] = explain(reason);
  const update = pendingUpdate.value;
  return (
    <main class="problem-screen">
      <EmptyState icon={CircleAlert} title={title} heading="h1">
        <p role="alert">{advice}</p>
        {detail && (
          <details class="hint" open={!RESCUABLE.includes(reason)}>
            <summary>{t("Details")}</summary>
            {tMessage(detail)}
          </details>
        )}
        <Button variant="primary" onClick={update ?? (() => location.reload())}>
          {update ? t("Update") : t("Reload")}
        </Button>
      </EmptyState>
      {RESCUABLE.includes(reason) && <Rescue isDamaged={reason === "DATABASE_DAMAGED"} />}
    </main>
  );
}
