import "./sidebar.css";
import { CloudOff, X } from "lucide-preact";
import { offlineReady } from "../api/host.ts";
import { can, hasOthers, instance, me } from "../api/session.ts";
import { t } from "../locales/i18n.ts";
import { Button, IconButton } from "../ui/Button.tsx";
import { Modal } from "../ui/Modal.tsx";
import { drawerOpen, isNarrow, showsTree } from "../ui/page/drawer.ts";
import { shownLinks, sidebarBrowse, sidebarButtons, sidebarStatus, sidebarTree } from "../ui/registries.ts";
import { drawParts } from "../ui/registry.tsx";
import { SidebarLink } from "./SidebarLink.tsx";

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
        {drawParts(sidebarButtons, {})}
        {isNarrow.value && <IconButton icon={X} label={t("Close menu")} onClick={closeDrawer} />}
      </div>
      <div class="sidebar-scroll">
        <nav aria-label={t("Main")}>
          <ul class="sidebar-screens">
            {shownLinks().map(({ path, icon, label, Badge }) => (
              <SidebarLink key={path} path={path} icon={icon} label={label()}>
                {Badge && <Badge />}
              </SidebarLink>
            ))}
          </ul>
        </nav>
        <div class="sidebar-tabs">
          <Tab label={t("Browse")} isTree={false} />
          <Tab label={t("Tree")} isTree />
        </div>
        <div class="sidebar-part">{drawParts(showsTree.value ? sidebarTree : sidebarBrowse, {})}</div>
      </div>
      <div class="sidebar-status hint">
        {offlineReady.value && !can("LINKED") && (
          <p>
            <CloudOff /> {t("Ready offline")}
          </p>
        )}
        {drawParts(sidebarStatus, {})}
      </div>
    </aside>
  );
}

function Tab({ label, isTree }: { label: string; isTree: boolean }) {
  function select(): void {
    showsTree.value = isTree;
  }
  return (
    <Button variant="quiet" aria-pressed={showsTree.value === isTree} onClick={select}>
      {label}
    </Button>
  );
}
