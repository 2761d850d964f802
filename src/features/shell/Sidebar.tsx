import { Archive, CloudOff, type LucideIcon, NotebookText, Settings, Trash2, X } from "lucide-preact";
import { offlineReady } from "../../api/host.ts";
import { IconButton } from "../../ui/Button.tsx";
import { t } from "../../ui/i18n.ts";
import { Modal } from "../../ui/Modal.tsx";
import { href, route } from "../../ui/router.ts";
import { TagList } from "../tags/TagList.tsx";
import { drawerOpen, isNarrow } from "./drawer.ts";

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
        <span class="grow">Satchel</span>
        {isNarrow.value && <IconButton icon={X} label={t("Close menu")} onClick={closeDrawer} />}
      </div>
      <div class="sidebar-scroll">
        <nav aria-label={t("Main")}>
          <ul>
            <Link path="/" icon={NotebookText} label={t("Notes")} />
            <Link path="/archive" icon={Archive} label={t("Archive")} />
            <Link path="/trash" icon={Trash2} label={t("Trash")} />
            <Link path="/settings" icon={Settings} label={t("Settings")} />
          </ul>
        </nav>
        <TagList />
      </div>
      {offlineReady.value && (
        <p class="sidebar-status hint">
          <CloudOff /> {t("Ready offline")}
        </p>
      )}
    </aside>
  );
}

function Link({ path, icon: Icon, label }: { path: string; icon: LucideIcon; label: string }) {
  const isCurrent = route.value.path === path && !(path === "/" && route.value.params.get("q"));
  return (
    <li>
      <a class="sidebar-link" href={href(path)} aria-current={isCurrent ? "page" : undefined}>
        <Icon />
        <span class="sidebar-label">{label}</span>
      </a>
    </li>
  );
}
