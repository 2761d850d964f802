import "./sidebar.css";
import { CalendarHeart, CloudOff, Command, Shuffle, X } from "lucide-preact";
import { offlineReady, runningImport, vaultStatus } from "../api/host.ts";
import { can, hasOthers, instance, me } from "../api/session.ts";
import { BackupLine } from "../features/backup/BackupLine.tsx";
import { Calendar } from "../features/calendar/Calendar.tsx";
import { onThisDayHref, openRandomNote, screens } from "../features/commands/basic-commands.ts";
import { TagList } from "../features/tags/TagList.tsx";
import { ViewList } from "../features/views/ViewList.tsx";
import { t } from "../locales/i18n.ts";
import { Button, IconButton } from "../ui/Button.tsx";
import { lazy } from "../ui/lazy.tsx";
import { Modal } from "../ui/Modal.tsx";
import { drawerOpen, isNarrow, showsTree } from "../ui/page/drawer.ts";
import { SidebarLink } from "../ui/page/SidebarLink.tsx";

const Tree = lazy(async () => (await import("../features/tree/Tree.tsx")).Tree);
const PeopleLinks = lazy(async () => (await import("../features/people/SidebarParts.tsx")).PeopleLinks);
const AccountLine = lazy(async () => (await import("../features/people/SidebarParts.tsx")).AccountLine);
const SyncLine = lazy(async () => (await import("../features/sync/Indicator.tsx")).SyncLine);
const ImportLine = lazy(async () => (await import("../features/import/Indicator.tsx")).ImportLine);
const VaultLine = lazy(async () => (await import("../features/vault/VaultLine.tsx")).VaultLine);

const openPalette = async () => (await import("../features/commands/app-commands.tsx")).openPalette();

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
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: it listens for its links, which a keyboard clicks too
    <aside class="sidebar" onClick={({ target }) => target instanceof Element && target.closest("a") && closeDrawer()}>
      <div class="sidebar-brand">
        <img src="./icon.svg" alt="" width="24" height="24" />
        <span class="grow clip">{(!hasOthers() && me.value?.displayName) || instance.value?.title || "Satchel"}</span>
        <IconButton icon={Command} label={t("Command palette")} onClick={openPalette} />
        {isNarrow.value && <IconButton icon={X} label={t("Close menu")} onClick={closeDrawer} />}
      </div>
      <div class="sidebar-scroll">
        <nav aria-label={t("Main")}>
          <ul class="sidebar-screens">
            {screens().map((screen) => (
              <SidebarLink key={screen.path} {...screen} />
            ))}
            {hasOthers() && <PeopleLinks />}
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
        <div class="sidebar-part">{showsTree.value ? <Tree /> : <Browse />}</div>
      </div>
      <div class="sidebar-status hint">
        {offlineReady.value && !can("LINKED") && (
          <p>
            <CloudOff /> {t("Ready offline")}
          </p>
        )}
        {runningImport.value && <ImportLine />}
        {vaultStatus.value && <VaultLine />}
        {can("LINKED") && <SyncLine />}
        {can("DEVICE_STORAGE") && <BackupLine />}
        {hasOthers() && <AccountLine />}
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
