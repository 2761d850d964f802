import { t } from "../../locales/i18n.ts";
import { Button } from "../Button.tsx";
import { Setting } from "./Setting.tsx";

/** In a group of settings, in place of rows that would otherwise seem not to exist. */
export const LoadFailure = ({ query: { error, refetch } }: { query: { error: Error | null; refetch(): unknown } }) =>
  error && (
    <Setting title={t("This could not be loaded")} detail={<span class="error">{error.message}</span>}>
      <Button onClick={() => refetch()}>{t("Try again")}</Button>
    </Setting>
  );
