import type { EditorView } from "@codemirror/view";
import { Maximize2, Minimize2, Paperclip } from "lucide-preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { t } from "../../../locales/i18n.ts";
import { IconButton } from "../../../ui/Button.tsx";
import { formatKeys } from "../../../ui/format-keys.ts";
import { Menu, type MenuItem } from "../../../ui/Menu.tsx";
import { onResize } from "../../../ui/resize.ts";
import type { EditorCommand, EditorHost } from "../../registries.ts";
import { allEditorCommands } from "./editor-commands.ts";

/** The buttons of a wide toolbar, its two menus included. */
const WIDE_BUTTONS = 11;
/** And of a narrow one, which drops its last tools into the menu where even they do not fit. */
const NARROW_BUTTONS = 5;
const MENUS = 2;

export function Toolbar({ view, host, fullScreen }: { view: EditorView; host: EditorHost; fullScreen: boolean }) {
  const ref = useRef<HTMLDivElement>(null);
  const latestHost = useRef(host);
  latestHost.current = host;
  const [isWide, setWide] = useState(false);
  const [tools, setTools] = useState(NARROW_BUTTONS - MENUS);

  useLayoutEffect(() => {
    const bar = ref.current;
    if (!bar) return;
    const measure = () => {
      const button = bar.firstElementChild?.clientWidth || 1;
      setWide(bar.clientWidth >= WIDE_BUTTONS * button + 24);
      setTools(Math.max(0, Math.min(NARROW_BUTTONS, Math.floor(bar.clientWidth / button)) - MENUS));
    };
    measure();
    return onResize(bar, measure);
  }, []);

  // Not redrawn for each key that is typed.
  return useMemo(() => {
    const items = (...places: EditorCommand["place"][]): MenuItem[] =>
      allEditorCommands()
        .filter(({ place }) => places.includes(place))
        .map(({ label, icon, keys, run }) => ({
          ...(fullScreen && icon === Maximize2 ? { label: t("Leave full screen"), icon: Minimize2 } : { label, icon }),
          keys,
          run() {
            view.focus();
            run(view, latestHost.current);
          },
        }));
    // A phone has no Escape key, so the way out of full screen is never hidden in the menu.
    const all = [...items("bar"), ...items("wide").reverse()];
    const isExit = ({ icon }: MenuItem) => icon === Minimize2;
    const narrow = [...all.filter(isExit), ...all.filter((item) => !isExit(item))];
    return (
      // Keeping the focus in the text keeps a phone's keyboard open.
      <div
        ref={ref}
        class="toolbar"
        role="toolbar"
        aria-label={t("Format")}
        onMouseDown={(event) => event.preventDefault()}
        onKeyDown={moveFocus}
      >
        <Menu label={t("Attach")} icon={Paperclip} items={() => items("attach")} />
        {(isWide ? items("bar", "wide") : narrow.slice(0, tools)).map(({ label, icon, keys, run }) => (
          <IconButton
            key={keys ?? label}
            icon={icon}
            label={label}
            title={keys ? `${label} (${formatKeys(keys)})` : label}
            tabIndex={-1}
            onClick={run}
          />
        ))}
        <Menu
          label={t("More formatting")}
          items={() => (isWide ? items("more") : [...narrow.slice(tools), ...items("more")])}
        />
      </div>
    );
  }, [view, isWide, tools, fullScreen]);
}

function moveFocus(event: KeyboardEvent): void {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const buttons = [...((event.currentTarget as HTMLElement).children as Iterable<HTMLElement>)];
  const at = buttons.indexOf(event.target as HTMLElement);
  if (step && at >= 0) buttons.at((at + step) % buttons.length)?.focus();
}
