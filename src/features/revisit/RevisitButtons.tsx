import { CalendarHeart, Shuffle } from "lucide-preact";
import { call } from "../../api/client.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { isoDay } from "../../ui/dates.ts";
import { noteHref, searchHref } from "../../ui/href.ts";
import { navigate } from "../../ui/router.ts";
import { showError } from "../../ui/toasts.ts";

/** Two ways back to notes that one has forgotten. */
export const RevisitButtons = () => (
  <div class="sidebar-pair">
    <a class="button quiet" href={onThisDayHref()}>
      <CalendarHeart /> {t("On this day")}
    </a>
    <Button variant="quiet" icon={Shuffle} onClick={openRandomNote}>
      {t("Random")}
    </Button>
  </div>
);

export function onThisDayHref(): string {
  const today = new Date();
  return searchHref(`on:${isoDay(today).slice(5)} before:${today.getFullYear()}`);
}

export const openRandomNote = () => call("GET memos:random").then(({ name }) => navigate(noteHref(name)), showError);
