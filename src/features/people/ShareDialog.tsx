import "./people.css";
import { Copy, Link, X } from "lucide-preact";
import { useState } from "preact/hooks";
import { idOf } from "../../../worker/contract/ids.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import type { Share } from "../../../worker/contract/shares.ts";
import { patchNote, useNote } from "../../api/notes.ts";
import { changeResource, useResource } from "../../api/people.ts";
import { serverAddress } from "../../api/server-address.ts";
import { can } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { Button, IconButton } from "../../ui/Button.tsx";
import { copyText } from "../../ui/clipboard.ts";
import { Dialog } from "../../ui/Dialog.tsx";
import { formatMoment } from "../../ui/dates.ts";
import { openDialog } from "../../ui/dialogs.ts";
import { noteHref } from "../../ui/href.ts";
import { Select } from "../../ui/Select.tsx";
import { showError } from "../../ui/toasts.ts";
import { useChoice } from "../../ui/use-choice.ts";
import { audiences, offered } from "./visibility.tsx";

const DAY = 24 * 60 * 60 * 1000;

export const openShareDialog = (note: Note) => openDialog(<ShareDialog note={note} />);

function ShareDialog({ note }: { note: Note }) {
  const stored = useNote(note.name).data ?? note;
  const [visibility, choose] = useChoice(stored.visibility, (chosen) => patchNote(note.name, { visibility: chosen }));

  return (
    <Dialog title={t("Share")}>
      <fieldset class="choices" aria-label={t("Who can read it")}>
        {offered(note.visibility).map((value) => {
          const { icon: Icon, label, detail } = audiences()[value];
          return (
            <label key={value} class="row">
              <input type="radio" name="visibility" checked={value === visibility} onChange={() => choose(value)} />
              <span class="grow">
                {label} <div class="hint">{detail}</div>
              </span>
              <Icon />
            </label>
          );
        })}
      </fieldset>
      {stored.commentCount > 0 && (
        <p class="hint">{t("Your own comments go along. Other people's keep the readers that they had.")}</p>
      )}
      {note.state === "ARCHIVED" && <p class="hint">{t("Nobody else can read it while it is in the archive.")}</p>}
      {can("SHARES") && visibility !== "PRIVATE" && (
        <Button icon={Copy} onClick={() => copyText(serverAddress(note.name))}>
          {t("Copy its address")}
        </Button>
      )}
      {can("SHARES") && <ShareLinks note={note} />}
    </Dialog>
  );
}

function ShareLinks({ note: { name, hasChildren } }: { note: Note }) {
  const { data, error } = useResource("GET memos/{id}/shares", { name });
  const [days, setDays] = useState("7");
  const [subtree, setSubtree] = useState(false);
  const expireTime = () => (days === "never" ? undefined : new Date(Date.now() + Number(days) * DAY).toISOString());
  return (
    <section class="share-links stack">
      <div>
        <h3>{t("Secret links")}</h3>
        <p class="hint">{t("Whoever has one can read this note, with no account, even while it is private.")}</p>
      </div>
      {error && (
        <p class="error" role="alert">
          {error.message}
        </p>
      )}
      {data?.openedThrough?.map((above) => (
        <p key={above.name}>
          <a href={noteHref(above.name)}>
            {t("A secret link to “{note}” opens this note too.", { note: above.label })}
          </a>
        </p>
      ))}
      {data?.memoShares.map((share) => (
        <ShareRow key={share.name} {...share} />
      ))}
      {hasChildren && (
        <label class="row">
          <input type="checkbox" checked={subtree} onChange={() => setSubtree(!subtree)} />
          {t("With all notes below it, also private ones and those filed later")}
        </label>
      )}
      <div class="chips">
        <Select
          label={t("Lasts")}
          value={days}
          options={{ 1: t("For a day"), 7: t("For a week"), 30: t("For a month"), never: t("Until revoked") }}
          onChange={setDays}
        />
        <Button
          icon={Link}
          onClick={() =>
            changeResource("POST memos/{id}/shares", { name, body: { expireTime: expireTime(), subtree } }).catch(
              showError,
            )
          }
        >
          {t("Make a link")}
        </Button>
      </div>
    </section>
  );
}

function ShareRow({ name, expireTime, subtree, paused }: Share) {
  const address = serverAddress(`memos/shares/${idOf(name)}`);
  const ends = expireTime && new Date(expireTime);
  const term = !ends
    ? t("Until revoked")
    : ends < new Date()
      ? t("Expired")
      : t("Until {time}", { time: formatMoment(ends) });
  return (
    <div class="row">
      <div class="grow">
        <p class="clip">
          <a href={address} target="_blank" rel="noreferrer">
            {address}
          </a>
        </p>
        <p class="hint">{subtree ? t("{term}, with the notes below", { term }) : term}</p>
        {paused && (
          <a class="hint" href="#/settings/integrations">
            {t("Off until you turn it on again")}
          </a>
        )}
      </div>
      <IconButton icon={Copy} label={t("Copy link")} onClick={() => copyText(address)} />
      <IconButton
        icon={X}
        label={t("Revoke link")}
        onClick={() => changeResource("DELETE memos/{id}/shares/{token}", { name }).catch(showError)}
      />
    </div>
  );
}
