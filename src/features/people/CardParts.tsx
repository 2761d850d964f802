import "./people.css";
import { MessageCircle, SmilePlus } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { idOf } from "../../../worker/contract/ids.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { call } from "../../api/client.ts";
import { nameOf, useInstanceSetting, useUser } from "../../api/people.ts";
import { can, isMine, me } from "../../api/session.ts";
import { formatNumber, plural, t } from "../../locales/i18n.ts";
import { Avatar } from "../../ui/Avatar.tsx";
import { Button, IconButton } from "../../ui/Button.tsx";
import { formatList } from "../../ui/formats.ts";
import { noteHref } from "../../ui/href.ts";
import { preferences } from "../../ui/preferences.ts";
import { route } from "../../ui/router.ts";
import { showError } from "../../ui/toasts.ts";
import { CommentReaders } from "./CommentReaders.tsx";
import { LinkPreviews } from "./LinkPreviews.tsx";
import { AudienceBadge } from "./visibility.tsx";

/** Around a card's date: who wrote it, where that is not plain, and who can read it. */
export function Byline({ note, children }: { note: Note; children: ComponentChildren }) {
  const showsAuthor = !isMine(note) || !!note.parent || route.value.path === "/explore";
  return (
    <>
      {showsAuthor && <Author name={note.creator} />}
      {children}
      {note.parent && <CommentReaders comment={note} topicName={note.parent} />}
      {note.visibility !== "PRIVATE" && !note.parent && (
        <AudienceBadge visibility={note.visibility} isBrief={showsAuthor} />
      )}
    </>
  );
}

function Author({ name }: { name: string }) {
  const user = useUser(name).data;
  return (
    <a class="note-author" href={`#/u/${idOf(name)}`}>
      {user && <Avatar user={user} />}
      <bdi class="clip">{user ? nameOf(user) : idOf(name)}</bdi>
    </a>
  );
}

/** Below a card's text. A private note shows only what it has got, and invites nothing. */
export function Responses({ note, whole }: { note: Note; whole?: boolean }) {
  const { commentCount, reactions, state, parent } = note;
  const isOpen = note.visibility !== "PRIVATE" && state === "NORMAL" && !!me.value;
  const linksToComments = !whole && !parent && state !== "DELETED" && (isOpen || commentCount > 0);
  return (
    <>
      {can("LINK_PREVIEWS") && preferences.value.linkPreviews && !note.protected && <LinkPreviews note={note} />}
      {(isOpen || linksToComments || reactions.length > 0) && (
        <div class="responses chips">
          <Reactions note={note} isOpen={isOpen} />
          {linksToComments && (
            <a class="button quiet" href={noteHref(note.name)}>
              <MessageCircle />{" "}
              {commentCount > 0 ? plural(commentCount, "{count} comment", "{count} comments") : t("Comment")}
            </a>
          )}
        </div>
      )}
    </>
  );
}

function Reactions({ note, isOpen }: { note: Note; isOpen: boolean }) {
  const [isPicking, setPicking] = useState(false);
  const offered = useInstanceSetting("MEMO_RELATED").data?.memoRelatedSetting?.reactions ?? [];
  const given = Map.groupBy(note.reactions, ({ reactionType }) => reactionType);
  const ownOf = (type: string) => given.get(type)?.find(({ creator }) => creator === me.value?.name);

  function toggle(reactionType: string): void {
    const own = ownOf(reactionType);
    setPicking(false);
    (own
      ? call("DELETE memos/{id}/reactions/{reaction}", { name: own.name })
      : call("POST memos/{id}/reactions", { name: note.name, body: { reaction: { reactionType } } })
    ).catch(showError);
  }

  return (
    <>
      {Array.from(given, ([type, reactions]) => (
        <Button
          key={type}
          aria-pressed={!!ownOf(type)}
          disabled={!isOpen}
          title={formatList(reactions.map(({ creator }) => idOf(creator)))}
          onClick={() => toggle(type)}
        >
          {type} {formatNumber(reactions.length)}
        </Button>
      ))}
      {isOpen && (
        <IconButton
          icon={SmilePlus}
          label={t("React")}
          aria-expanded={isPicking}
          onClick={() => setPicking(!isPicking)}
        />
      )}
      {isPicking &&
        offered
          .filter((type) => !given.has(type))
          .map((type) => (
            <Button key={type} variant="quiet" onClick={() => toggle(type)}>
              {type}
            </Button>
          ))}
    </>
  );
}
