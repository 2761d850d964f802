import { ArrowLeft, Menu } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import { signedOut } from "../../api/host.ts";
import { instance } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { IconButton } from "../Button.tsx";
import { drawerBadges, pageBarStatus } from "../registries.ts";
import { drawParts } from "../registry.tsx";
import { goBack } from "../router.ts";
import { drawerOpen, isNarrow } from "./drawer.ts";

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
        {isNarrow.value && drawParts(drawerBadges, {})}
        <h1 class={hideTitle ? "visually-hidden" : undefined}>{title}</h1>
        {bar}
        {isNarrow.value && drawParts(pageBarStatus, {})}
      </header>
      <div class="page-body stack">{children}</div>
    </main>
  );
}
