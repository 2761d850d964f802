import type { EditorView } from "@codemirror/view";
import { Maximize2, Minimize2, Paperclip } from "lucide-preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { IconButton } from "../../../ui/Button.tsx";
import { t } from "../../../ui/i18n.ts";
import { formatKeys } from "../../../ui/keys.ts";
import { Menu, type MenuItem } from "../../../ui/Menu.tsx";
import { onResize } from "../../../ui/resize.ts";
import type { EditorHost } from "../text-props.ts";
import { type EditorCommand, editorCommands } from "./editor-commands.ts";

/** The buttons of a wide toolbar, its two menus included. */
const WIDE_BUTTONS = 11;

export function Toolbar({ view, host, fullScreen }: { view: EditorView; host: EditorHost; fullScreen: boolean }) {
  const ref = useRef<HTMLDivElement>(null);
  const latestHost = useRef(host);
  latestHost.current = host;
  const [isWide, setWide] = useState(false);

  useLayoutEffect(() => {
    const bar = ref.current;
    if (!bar) return;
    const measure = () => setWide(bar.clientWidth >= WIDE_BUTTONS * (bar.firstElementChild?.clientWidth ?? 0) + 24);
    measure();
    return onResize(bar, measure);
  }, []);

  // Not redrawn for each key that is typed.
  return useMemo(() => {
    const items = (...places: EditorCommand["place"][]): MenuItem[] =>
      editorCommands()
        .filter(({ place }) => places.includes(place))
        .map(({ label, icon, keys, run }) => ({
          ...(fullScreen && icon === Maximize2 ? { label: t("Leave full screen"), icon: Minimize2 } : { label, icon }),
          keys,
          run() {
            view.focus();
            run(view, latestHost.current);
          },
        }));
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
        {(isWide ? items("bar", "wide") : items("bar")).map(({ label, icon, keys, run }) => (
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
          items={() => (isWide ? items("more") : [...items("wide").reverse(), ...items("more")])}
        />
      </div>
    );
  }, [view, isWide, fullScreen]);
}

function moveFocus(event: KeyboardEvent): void {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const buttons = [...((event.currentTarget as HTMLElement).children as Iterable<HTMLElement>)];
  const at = buttons.indexOf(event.target as HTMLElement);
  if (step && at >= 0) buttons.at((at + step) % buttons.length)?.focus();
}
