import "./menu.css";
import { Ellipsis, type LucideIcon } from "lucide-preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { firstScreen } from "../api/first-screen.ts";
import { IconButton } from "./Button.tsx";
import { catchFocus } from "./focus.ts";
import { lazy } from "./lazy.tsx";
import type { MenuItem, OpenMenuProps } from "./OpenMenu.tsx";
import { showError } from "./toasts.ts";

export type { MenuItem };

const OpenMenu = lazy(async () => (await import("./OpenMenu.tsx")).OpenMenu, firstScreen);

interface MenuProps {
  label: string;
  icon?: LucideIcon;
  tabIndex?: number;
  /** A function, so that a list of cards does not build menus that are never opened. */
  items(): MenuItem[] | Promise<MenuItem[]>;
}

export function Menu({ label, icon = Ellipsis, tabIndex, items }: MenuProps) {
  const [open, setOpen] = useState<Pick<OpenMenuProps, "opener" | "items">>();
  const toggle = async (opener: HTMLElement) => setOpen(open ? undefined : { opener, items: await items() });
  // What was chosen in it may have removed the row that it is in.
  const wasUsed = useRef(false);
  wasUsed.current ||= !!open;
  useEffect(() => {
    return () => {
      if (wasUsed.current) catchFocus();
    };
  }, []);
  return (
    <>
      <IconButton
        icon={icon}
        label={label}
        tabIndex={tabIndex}
        aria-haspopup="menu"
        aria-expanded={!!open}
        onClick={(event) => toggle(event.currentTarget).catch(showError)}
      />
      {open && <OpenMenu label={label} {...open} onClose={() => setOpen(undefined)} />}
    </>
  );
}
