import { Compass } from "lucide-preact";
import { t } from "../locales/i18n.ts";
import { EmptyState } from "../ui/EmptyState.tsx";
import { Page } from "../ui/page/Page.tsx";

export const NotFound = () => (
  <Page title={t("Not found")}>
    <EmptyState icon={Compass} title={t("There is no such page")}>
      <a href="#/">{t("Go to your notes")}</a>
    </EmptyState>
  </Page>
);
