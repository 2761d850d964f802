import { useEffect, useState } from "preact/hooks";
import type { SyncStatus } from "../../../worker/contract/sync.ts";
import { useResource } from "../../api/people.ts";
import { t, tMessage } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { formatMoment } from "../../ui/dates.ts";
import { noteHref } from "../../ui/href.ts";
import { SettingGroup } from "../../ui/settings/Setting.tsx";

const SHOWN_AT_FIRST = 5;

export function Log({ status: { state, lastSuccessTime, lastError } }: { status: SyncStatus }) {
  const { data, refetch } = useResource("GET sync/log");
  const [isWhole, setWhole] = useState(false);
  useEffect(() => {
    refetch();
  }, [state, lastSuccessTime, lastError]);
  if (!data?.entries.length) return null;
  const shown = isWhole ? data.entries : data.entries.slice(0, SHOWN_AT_FIRST);
  return (
    <SettingGroup title={t("Log")}>
      <div class="sync-log">
        <ol>
          {shown.map(({ time, level, messageInfo, memo }, index) => (
            <li key={index}>
              <time class="hint" dateTime={time}>
                {formatMoment(new Date(time))}
              </time>
              <span class={level === "WARNING" ? "error" : undefined}>
                {tMessage(messageInfo)} {memo && <a href={noteHref(memo)}>{t("Open the note")}</a>}
              </span>
            </li>
          ))}
        </ol>
        {data.entries.length > SHOWN_AT_FIRST && (
          <Button variant="quiet" aria-expanded={isWhole} onClick={() => setWhole(!isWhole)}>
            {isWhole ? t("Show less") : t("Show all")}
          </Button>
        )}
      </div>
    </SettingGroup>
  );
}
