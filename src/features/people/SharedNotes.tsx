import "./people.css";
import { Compass, Rss, SearchX, UserX } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import { nameOf, useUser } from "../../api/people.ts";
import { instance, me } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { Avatar } from "../../ui/Avatar.tsx";
import { EmptyState } from "../../ui/EmptyState.tsx";
import { LoadError } from "../../ui/LoadError.tsx";
import { Page } from "../../ui/page/Page.tsx";
import { preferences } from "../../ui/preferences.ts";
import { route, setParams } from "../../ui/router.ts";
import { SearchBox } from "../search/SearchBox.tsx";
import { NoteList } from "../timeline/NoteList.tsx";

export function ExplorePage() {
  const advice = me.value
    ? t("Choose “Share…” in a note’s menu, and it shows here for everyone.")
    : t("Sign in to see what members share.");
  return (
    <SharedPage title={t("Explore")}>
      <SharedList advice={advice} />
    </SharedPage>
  );
}

export function ProfilePage({ username }: { username: string }) {
  const { data: user, error, refetch } = useUser(username);
  if (!user) {
    return (
      <Page title={t("Profile")} back>
        {error && <LoadError error={error} retry={refetch} />}
        {user === null && (
          <EmptyState icon={UserX} title={t("Nobody here is called {username}", { username })}>
            <a href="#/explore">{t("Go to Explore")}</a>
          </EmptyState>
        )}
      </Page>
    );
  }
  const isMe = user.name === me.value?.name;
  return (
    <SharedPage title={t("Profile")} documentTitle={nameOf(user)}>
      <div class="profile row">
        <Avatar user={user} size={64} />
        <div class="grow">
          <h2 dir="auto">{nameOf(user)}</h2>
          <p class="hint">@{user.username}</p>
          <p dir="auto">{user.description}</p>
        </div>
        {isMe && (
          <a class="button outline" href="#/settings/account">
            {t("Account")}
          </a>
        )}
      </div>
      <SharedList
        filter={`creator_id == ${user.creatorId}`}
        advice={isMe ? t("The notes that you share show here.") : t("The notes that they share will show here.")}
      />
    </SharedPage>
  );
}

function SharedPage({ children, ...titles }: { title: string; documentTitle?: string; children: ComponentChildren }) {
  // A tag leads to one's own timeline, which has none of these notes.
  useEffect(() => {
    function searchHere(event: MouseEvent): void {
      const tag = event.target instanceof Element && event.target.closest<HTMLElement>("main a[data-tag]")?.dataset.tag;
      if (!tag) return;
      event.preventDefault();
      setParams({ q: `#${tag}` });
    }
    document.addEventListener("click", searchHere);
    return () => document.removeEventListener("click", searchHere);
  }, []);

  const bar = (
    <>
      <SearchBox />
      {instance.value?.publicAccess && (
        <a
          class="button quiet icon"
          href={`.${route.value.path}/rss.xml`}
          aria-label={t("RSS feed")}
          title={t("RSS feed")}
        >
          <Rss />
        </a>
      )}
    </>
  );
  return (
    <Page {...titles} wide={preferences.value.layout === "masonry"} bar={bar}>
      {children}
    </Page>
  );
}

function SharedList({ filter, advice }: { filter?: string; advice: string }) {
  const q = route.value.params.get("q")?.trim() ?? "";
  const empty = (
    <EmptyState icon={q ? SearchX : Compass} title={q ? t("No note matches") : t("Nothing is shared yet")}>
      <p>{q ? t("Try fewer words, or part of a word.") : advice}</p>
    </EmptyState>
  );
  // Pinning orders a person's own page, and must not put them above everyone else.
  return (
    <NoteList
      params={{ q, filter, state: "NORMAL", scope: "SHARED", orderBy: filter ? "pinned,create_time" : "create_time" }}
      empty={empty}
    />
  );
}
