import { ArrowLeft, Menu } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import { runningImport, signedOut } from "../../api/host.ts";
import { can, hasOthers, instance, me } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { IconButton } from "../Button.tsx";
import { lazy } from "../lazy.tsx";
import { goBack } from "../router.ts";
import { drawerOpen, isNarrow } from "./drawer.ts";

const UnreadDot = lazy(async () => (await import("../../features/people/UnreadDot.tsx")).UnreadDot);
const ImportSign = lazy(async () => (await import("../../features/import/Indicator.tsx")).ImportSign);
const SyncAlert = lazy(async () => (await import("../../features/sync/Indicator.tsx")).SyncAlert);

interface PageProps {
  title: string;
  /** For the tab and the history, where it says more than `title`. */
  documentTitle?: string;
  hideTitle?: boolean;
  back?: boolean;
  /** For columns of cards, which are not bound to a reading width. */
  wide?: boolean;
  /** Controls beside the title. */
  bar?: ComponentChildren;
  children: ComponentChildren;
}

const openDrawer = () => {
  drawerOpen.value = true;
};

export function Page({ title, documentTitle, hideTitle, back, wide, bar, children }: PageProps) {
  const site = instance.value?.title ?? "Satchel";
  useEffect(() => {
    const name = documentTitle || (hideTitle ? "" : title);
    document.title = name ? `${name} · ${site}` : site;
  }, [title, documentTitle, hideTitle, site]);

  return (
    <main class={wide ? "page wide" : "page"}>
      <header class="page-bar">
        {back && <IconButton icon={ArrowLeft} label={t("Back")} onClick={goBack} />}
        {isNarrow.value && !signedOut.value && <IconButton icon={Menu} label={t("Open menu")} onClick={openDrawer} />}
        {isNarrow.value && me.value && hasOthers() && <UnreadDot />}
        <h1 class={hideTitle ? "visually-hidden" : undefined}>{title}</h1>
        {bar}
        {isNarrow.value && runningImport.value && <ImportSign />}
        {isNarrow.value && me.value && can("LINKED") && <SyncAlert />}
      </header>
      <div class="page-body stack">{children}</div>
    </main>
  );
}
