import { useEffect, useLayoutEffect } from "preact/hooks";
import { firstScreen } from "../api/first-screen.ts";
import { compose } from "../features/commands/basic-commands.ts";
import { Timeline } from "../features/timeline/Timeline.tsx";
import { lazy } from "../ui/lazy.tsx";
import { route } from "../ui/router.ts";

const NotePage = lazy(async () => (await import("../features/page/NotePage.tsx")).NotePage, firstScreen);
const JournalPage = lazy(async () => (await import("../features/journal/JournalPage.tsx")).JournalPage);
const SettingsPage = lazy(async () => (await import("../features/settings/SettingsPage.tsx")).SettingsPage);
const TasksPage = lazy(async () => (await import("../features/tasks/TasksPage.tsx")).TasksPage);
const FilesPage = lazy(async () => (await import("../features/files/FilesPage.tsx")).FilesPage);
const TrashPage = lazy(async () => (await import("../features/trash/TrashPage.tsx")).TrashPage);
const OtherScreen = lazy(async () => (await import("./OtherScreen.tsx")).OtherScreen);

/** The page that the address names. */
export function Screen() {
  const { path } = route.value;
  return <ScreenAt key={path} path={path} />;
}

function ScreenAt({ path }: { path: string }) {
  // On the way out, so that a list on the next screen can scroll back to its place afterwards.
  useLayoutEffect(() => () => window.scrollTo(0, 0), []);
  // Where the app's shortcut and the share target lead.
  useEffect(() => void (path === "/new" && compose()), []);

  if (/^\/memos\/[\w-]+$/.test(path)) return <NotePage name={path.slice(1)} />;
  if (/^\/journal(\/|$)/.test(path)) return <JournalPage date={path.split("/")[2]} />;
  switch (path) {
    case "/":
      return <Timeline state="NORMAL" />;
    case "/archive":
      return <Timeline state="ARCHIVED" />;
    case "/trash":
      return <TrashPage />;
    case "/tasks":
      return <TasksPage />;
    case "/files":
      return <FilesPage />;
    case "/new":
      return null;
    case "/settings":
      return <SettingsPage />;
    default:
      return <OtherScreen path={path} />;
  }
}
