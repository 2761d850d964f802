import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren, ComponentType } from "preact";
import type { MenuItem } from "./Menu.tsx";
import { createLazyRegistry, createRegistry, type Ordered, type Part } from "./registry.tsx";

/** What a feature can add to the app. What it can add to a note is in `notes/registries.ts`. */

export interface ScreenEntry {
  /** The address after `#`. A pattern's first group is given to the screen as `match`. */
  path: string | RegExp;
  /** While this is false, the address leads nowhere. */
  when?(): unknown;
  /** Where the server allows public access, it can be seen without signing in. */
  isPublic?: boolean;
  Screen: ComponentType<{ match: string }>;
}

export const screens = createRegistry<ScreenEntry>();

export interface NavigationLink {
  path: string;
  label(): string;
  icon: LucideIcon;
  keys?: string;
  when?(): unknown;
  /** After the label. */
  Badge?: ComponentType;
}

/** The links at the top of the sidebar. Each is also a command. */
export const sidebarLinks = createRegistry<NavigationLink>();

export const shownLinks = () => sidebarLinks.entries().filter(({ when }) => !when || when());

/** Beside the app's name. */
export const sidebarButtons = createRegistry<Part>();
/** In the sidebar's first tab. */
export const sidebarBrowse = createRegistry<Part>();
/** In the sidebar's second tab. */
export const sidebarTree = createRegistry<Part>();
/** At the foot of the sidebar. */
export const sidebarStatus = createRegistry<Part>();

/** On a narrow screen the sidebar is hidden. These follow the button that opens it, to show that something waits there. */
export const drawerBadges = createRegistry<Part>();
/** On a narrow screen these end each page's bar, in place of the sidebar's status. */
export const pageBarStatus = createRegistry<Part>();

/** Drawn once, for as long as someone is signed in. */
export const shellParts = createRegistry<Part>();

export interface Watcher {
  /** With `device`, it runs only where the notes are stored in this browser. */
  needs: "user" | "device";
  /** Gives a way to stop. */
  start(): Promise<() => void>;
}

/** Work in the background, which starts after the first screen. */
export const watchers = createRegistry<Watcher>();

export interface Command extends MenuItem, Ordered {
  /** Its keys were chosen by the user, and win over those of other commands. */
  hasUserKeys?: boolean;
}

/** The commands that need no note. The keys, the palette and the sheet of shortcuts all come from here. */
export const commands = createLazyRegistry<"commands", Command>("commands");

export interface SettingsRow extends Ordered {
  group: "notes" | "appearance" | "you" | "server" | "device";
  /** False leaves it out. */
  content: ComponentChildren;
}

/** The rows of the main page of settings. */
export const settingsRows = createLazyRegistry<"settingsRows", SettingsRow>("settingsRows");
