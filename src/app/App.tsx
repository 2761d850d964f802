import "./shell.css";
import { QueryClientProvider } from "@tanstack/preact-query";
import { useEffect, useRef } from "preact/hooks";
import { ApiError } from "../../worker/contract/errors.ts";
import { queryClient } from "../api/cache.ts";
import { firstScreen } from "../api/first-screen.ts";
import { signedOut, startupProblem } from "../api/host.ts";
import { can, useCurrentUser, useInstance } from "../api/session.ts";
import { useSettings } from "../api/settings.ts";
import { compose } from "../features/commands/basic-commands.ts";
import { TagColors } from "../features/tags/TagColors.tsx";
import { newNote } from "../notes/drafts/new-note.ts";
import { dialog } from "../ui/dialogs.ts";
import { lazy } from "../ui/lazy.tsx";
import { receivePreferences } from "../ui/preferences.ts";
import { Toaster } from "../ui/Toaster.tsx";
import { showError } from "../ui/toasts.ts";
import { announceHostNews } from "./notices.ts";
import { ProblemScreen } from "./ProblemScreen.tsx";
import { Screen } from "./Screen.tsx";
import { Sidebar } from "./Sidebar.tsx";

const Visitor = lazy(async () => (await import("./Visitor.tsx")).Visitor);

let restored: Promise<void> | undefined;
let shortcuts: typeof import("../features/commands/shortcuts.ts") | undefined;
let loading: Promise<NonNullable<typeof shortcuts>> | undefined;

/** Early keys wait on one promise, which keeps their order: a second `import()` can finish before the first. */
function loadShortcuts() {
  loading ??= import("../features/commands/shortcuts.ts").then(
    (loaded) => (shortcuts = loaded),
    (error) => {
      loading = undefined;
      throw error;
    },
  );
  return loading;
}

/** A key that comes before the commands have loaded still counts, though too late to keep the browser from acting on it. */
function runShortcut(event: KeyboardEvent): void {
  if (shortcuts) shortcuts.runShortcut(event);
  else loadShortcuts().then(({ runShortcut }) => runShortcut(event), console.warn);
}

export function App() {
  if (startupProblem.value) return <ProblemScreen {...startupProblem.value} />;
  return <QueryClientProvider client={queryClient}>{signedOut.value ? <Visitor /> : <Shell />}</QueryClientProvider>;
}

function Shell() {
  const { data: user, error, errorUpdateCount } = useCurrentUser();
  const failure = useRef(error);
  const isDevice = useInstance().isSuccess && can("DEVICE_STORAGE");
  // The query forgets its error each time it tries again.
  if (error) failure.current = error;

  useEffect(() => {
    restored = newNote.restore();
    const listening = new AbortController();
    document.addEventListener("keydown", runShortcut, listening);
    for (const type of ["dragover", "drop"] as const) window.addEventListener(type, catchStrayFiles, listening);
    firstScreen.then(loadShortcuts).catch(console.warn);
    listening.signal.addEventListener("abort", announceHostNews());
    return () => listening.abort();
  }, []);

  useEffect(() => {
    if (!user) return;
    if (errorUpdateCount > 0) queryClient.invalidateQueries({ predicate: ({ state }) => state.status === "error" });
    Promise.all([firstScreen, restored])
      .then(async () => (await import("../notes/drafts/recover.ts")).recoverWork())
      .catch(showError);
  }, [!user]);

  useWatcher(isDevice, async () => (await import("./watch-device.ts")).watchDevice());
  useWatcher(!!user, async () => (await import("../features/import/watch-imports.ts")).watchImports());

  if (!user && failure.current) {
    const reason = (failure.current instanceof ApiError && failure.current.reason) || "WORKER_FAILED";
    return <ProblemScreen reason={reason} detail={failure.current.message} />;
  }
  return (
    <div class="shell">
      <Sidebar />
      <Screen />
      <Dialogs />
      <Toaster />
      <TagColors />
      <StoredPreferences />
    </div>
  );
}

/** Starts it after the first screen. `start` gives a way to stop. */
function useWatcher(isWanted: boolean, start: () => Promise<() => void>): void {
  useEffect(() => {
    if (!isWanted) return;
    const watching = firstScreen.then(start);
    watching.catch(console.warn);
    return () => void watching.then((stop) => stop()).catch(() => {});
  }, [isWanted]);
}

const Dialogs = () => dialog.value ?? null;

function StoredPreferences() {
  const stored = useSettings()?.general;
  useEffect(() => void (stored && receivePreferences(stored)), [stored]);
  return null;
}

/** A file that misses an editor joins the new note. The browser would leave the app to show it. */
function catchStrayFiles(event: DragEvent): void {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  if (event.type === "drop" && newNote.attach([...event.dataTransfer.files]).length > 0) compose();
}
