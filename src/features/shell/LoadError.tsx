import { CircleAlert } from "lucide-preact";
import { ApiError } from "../../../worker/contract/errors.ts";
import { Button } from "../../ui/Button.tsx";
import { EmptyState } from "../../ui/EmptyState.tsx";
import { BACKUP_HREF } from "../../ui/href.ts";
import { t } from "../../ui/i18n.ts";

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
