import { CircleAlert } from "lucide-preact";
import { ApiError } from "../../worker/contract/errors.ts";
import { t } from "../locales/i18n.ts";
import { Button } from "./Button.tsx";
import { EmptyState } from "./EmptyState.tsx";
import { BACKUP_HREF } from "./href.ts";

export function LoadError({ error, retry }: { error: Error; retry(): unknown }) {
  return (
    <EmptyState icon={CircleAlert} title={t("This could not be loaded")}>
      <p role="alert">{error.message}</p>
      {error instanceof ApiError && error.reason === "DATABASE_DAMAGED" ? (
        <a class="button outline" href={BACKUP_HREF}>
          {t("Export what can be read")}
        </a>
      ) : (
        <Button onClick={() => retry()}>{t("Try again")}</Button>
      )}
    </EmptyState>
  );
}
