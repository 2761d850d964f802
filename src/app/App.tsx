import { infoOf } from "../../worker/contract/errors.ts";
import "./shell.css";
import { QueryClientProvider } from "@tanstack/preact-query";
import { useEffect, useRef } from "preact/hooks";
import { ApiError } from "../../worker/contract/errors.ts";
import { queryClient } from "../api/cache.ts";
import { firstScreen } from "../api/first-screen.ts";
import { signedOut, startupProblem } from "../api/host.ts";
import { can, useCurrentUser, useInstance } from "../api/session.ts";
import { useSettings } from "../api/settings.ts";
import { newNote } from "../notes/drafts/new-note.ts";
import { compose } from "../notes/editor/compose.ts";
import { dialog } from "../ui/dialogs.ts";
import { lazy } from "../ui/lazy.tsx";
import { receivePreferences } from "../ui/preferences.ts";
import type { Watcher } from "../ui/registries.ts";
import { shellParts, watchers } from "../ui/registries.ts";
import { drawParts } from "../ui/registry.tsx";
import { Toaster } from "../ui/Toaster.tsx";
import { showError } from "../ui/toasts.ts";
import { announceHostNews } from "./notices.ts";
import { ProblemScreen } from "./ProblemScreen.tsx";
import { Screen } from "./Screen.tsx";
import { Sidebar } from "./Sidebar.tsx";
// Last, so that the styles of features follow those of the parts that they build on.
import "./features.ts";

const Visitor = lazy(async () => (await import("./Visitor.tsx")).Visitor);

let restored: Promise<void> | undefined;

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
    for (const type of ["dragover", "drop"] as const) window.addEventListener(type, catchStrayFiles, listening);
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

  useWatchers("device", isDevice);
  useWatchers("user", !!user);

  if (!user && failure.current) {
    const reason = (failure.current instanceof ApiError && failure.current.reason) || "WORKER_FAILED";
    return <ProblemScreen reason={reason} detail={infoOf(failure.current)} />;
  }
  return (
    <div class="shell">
      <Sidebar />
      <Screen />
      <Dialogs />
      <Toaster />
      {drawParts(shellParts, {})}
      <StoredPreferences />
    </div>
  );
}

function useWatchers(needs: Watcher["needs"], isMet: boolean): void {
  useEffect(() => {
    if (!isMet) return;
    const wanted = watchers.entries().filter((watcher) => watcher.needs === needs);
    const started = wanted.map(({ start }) => firstScreen.then(start).catch(console.warn));
    return () => {
      for (const watching of started) watching.then((stop) => stop?.());
    };
  }, [isMet]);
}

const Dialogs = () => dialog.value ?? null;

function StoredPreferences() {
  const stored = useSettings()?.general;
  useEffect(() => {
    if (stored) receivePreferences(stored);
  }, [stored]);
  return null;
}

/** A file that misses an editor joins the new note. The browser would leave the app to show it. */
function catchStrayFiles(event: DragEvent): void {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  if (event.type === "drop" && newNote.attach([...event.dataTransfer.files]).length > 0) compose();
}
