import type { LucideIcon } from "lucide-preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { formatKeys } from "./format-keys.ts";

export interface MenuItem {
  label: string;
  icon: LucideIcon;
  danger?: boolean;
  keys?: string;
  run(): unknown;
}

const MARGIN = 8;

export interface OpenMenuProps {
  label: string;
  items: MenuItem[];
  opener: HTMLElement;
  onClose(): void;
}

export function OpenMenu({ label, items, opener, onClose }: OpenMenuProps) {
  const ref = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const menu = ref.current;
    if (!menu) return;
    menu.showPopover();
    place(menu, opener);
    menu.querySelector("button")?.focus({ preventScroll: true });
    const listening = new AbortController();
    const { signal } = listening;
    const closeIfOutside = ({ target }: Event) => {
      if (target instanceof Node && !menu.contains(target) && !opener.contains(target)) onClose();
    };
    document.addEventListener("pointerdown", closeIfOutside, { signal });
    document.addEventListener("scroll", () => place(menu, opener), { signal, capture: true });
    return () => listening.abort();
  }, [opener]);

  function close(): void {
    opener.focus({ preventScroll: true });
    onClose();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const buttons = [...(ref.current?.querySelectorAll("button") ?? [])];
    const at = buttons.indexOf(document.activeElement as HTMLButtonElement);
    const next = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    if (next !== undefined) buttons.at(next % buttons.length)?.focus();
    else if (event.key === "Escape" || event.key === "Tab") close();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  return (
    <div ref={ref} class="menu" popover="manual" role="menu" aria-label={label} onKeyDown={onKeyDown}>
      {items.map(({ label, icon: Icon, danger, keys, run }) => (
        <button
          key={label}
          type="button"
          role="menuitem"
          class={danger ? "danger" : undefined}
          onClick={() => {
            close();
            run();
          }}
        >
          <Icon />
          {label}
          {keys && (
            <span class="hint keyboard-hint" aria-hidden="true">
              {formatKeys(keys)}
            </span>
          )}
        </button>
      ))}
    </div>
  );
}

/** Below its button, or above where there is no room below. */
function place(menu: HTMLElement, opener: HTMLElement): void {
  const { top, bottom, right } = opener.getBoundingClientRect();
  const fitsBelow = bottom + menu.offsetHeight + MARGIN < window.innerHeight;
  menu.style.top = `${fitsBelow ? bottom + 4 : Math.max(MARGIN, top - menu.offsetHeight - 4)}px`;
  menu.style.left = `${Math.max(MARGIN, right - menu.offsetWidth)}px`;
}
