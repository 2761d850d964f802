import "./sidebar.css";
import { CalendarHeart, CloudOff, Command, type LucideIcon, Shuffle, X } from "lucide-preact";
import { offlineReady } from "../../api/host.ts";
import { useCurrentUser } from "../../api/summaries.ts";
import { Button, IconButton } from "../../ui/Button.tsx";
import { href } from "../../ui/href.ts";
import { t } from "../../ui/i18n.ts";
import { lazy } from "../../ui/lazy.tsx";
import { Modal } from "../../ui/Modal.tsx";
import { route } from "../../ui/router.ts";
import { BackupLine } from "../backup/BackupLine.tsx";
import { Calendar } from "../calendar/Calendar.tsx";
import { onThisDayHref, openPalette, openRandomNote, screens } from "../commands/app-commands.tsx";
import { TagList } from "../tags/TagList.tsx";
import { ViewList } from "../views/ViewList.tsx";
import { drawerOpen, isNarrow, showsTree } from "./drawer.ts";

const Tree = lazy(async () => (await import("../tree/Tree.tsx")).Tree);

const closeDrawer = () => {
  drawerOpen.value = false;
};

export function Sidebar() {
  if (!isNarrow.value) return <SidebarContent />;
  return drawerOpen.value ? (
    <Modal label={t("Menu")} class="drawer" onClose={closeDrawer}>
      <SidebarContent />
    </Modal>
  ) : null;
}

function SidebarContent() {
  const { data: user } = useCurrentUser();
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: it listens for its links, which a keyboard clicks too
    <aside class="sidebar" onClick={({ target }) => target instanceof Element && target.closest("a") && closeDrawer()}>
      <div class="sidebar-brand">
        <img src="./icon.svg" alt="" width="24" height="24" />
        <span class="grow clip">{user?.displayName || "Satchel"}</span>
        <IconButton icon={Command} label={t("Command palette")} onClick={openPalette} />
        {isNarrow.value && <IconButton icon={X} label={t("Close menu")} onClick={closeDrawer} />}
      </div>
      <div class="sidebar-scroll">
        <nav aria-label={t("Main")}>
          <ul class="sidebar-screens">
            {screens().map((screen) => (
              <Link key={screen.path} {...screen} />
            ))}
          </ul>
        </nav>
        <div class="sidebar-tabs">
          {[t("Browse"), t("Tree")].map((label, index) => (
            <Button
              key={label}
              variant="quiet"
              aria-pressed={showsTree.value === !!index}
              onClick={() => Object.assign(showsTree, { value: !!index })}
            >
              {label}
            </Button>
          ))}
        </div>
        {showsTree.value ? <Tree /> : <Browse />}
      </div>
      <div class="sidebar-status hint">
        {offlineReady.value && (
          <p>
            <CloudOff /> {t("Ready offline")}
          </p>
        )}
        <BackupLine />
      </div>
    </aside>
  );
}

const Browse = () => (
  <>
    <Calendar />
    <div class="sidebar-pair">
      <a class="button quiet" href={onThisDayHref()}>
        <CalendarHeart /> {t("On this day")}
      </a>
      <Button variant="quiet" icon={Shuffle} onClick={openRandomNote}>
        {t("Random")}
      </Button>
    </div>
    <ViewList />
    <TagList />
  </>
);

function Link({ path, icon: Icon, label }: { path: string; icon: LucideIcon; label: string }) {
  const isCurrent = route.value.path === path && !(path === "/" && String(route.value.params));
  return (
    <li>
      <a class="sidebar-link" href={href(path)} aria-current={isCurrent ? "page" : undefined}>
        <Icon />
        <span class="clip">{label}</span>
      </a>
    </li>
  );
}
