import { CircleAlert } from "lucide-preact";
import { Button } from "../../ui/Button.tsx";
import { EmptyState } from "../../ui/EmptyState.tsx";
import { t } from "../../ui/i18n.ts";

export function LoadError({ error, retry }: { error: Error; retry(): unknown }) {
  return (
    <EmptyState icon={CircleAlert} title={t("This could not be loaded")}>
      <p role="alert">{error.message}</p>
      <Button onClick={() => retry()}>{t("Try again")}</Button>
    </EmptyState>
  );
}
