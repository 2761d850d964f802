import "./shell.css";
import { QueryClientProvider } from "@tanstack/preact-query";
import { useEffect, useRef } from "preact/hooks";
import { ApiError } from "../../../worker/contract/errors.ts";
import { queryClient } from "../../api/cache.ts";
import { startupProblem } from "../../api/host.ts";
import { useCurrentUser } from "../../api/summaries.ts";
import { Toaster } from "../../ui/Toaster.tsx";
import { EditSession } from "../editor/edit-session.ts";
import { newNote } from "../editor/new-note.ts";
import { announceHostNews } from "./notices.ts";
import { ProblemScreen } from "./ProblemScreen.tsx";
import { Screen } from "./Screen.tsx";
import { Sidebar } from "./Sidebar.tsx";

export function App() {
  if (startupProblem.value) return <ProblemScreen {...startupProblem.value} />;
  return (
    <QueryClientProvider client={queryClient}>
      <Shell />
    </QueryClientProvider>
  );
}

function Shell() {
  const { data: user, error, errorUpdateCount } = useCurrentUser();
  const failure = useRef(error);
  // The query forgets its error each time it tries again.
  if (error) failure.current = error;

  useEffect(() => {
    newNote.restore();
    return announceHostNews();
  }, []);

  useEffect(() => {
    if (!user) return;
    if (errorUpdateCount > 0) queryClient.invalidateQueries({ predicate: ({ state }) => state.status === "error" });
    EditSession.recoverAll();
  }, [!user]);

  if (!user && failure.current) {
    const reason = (failure.current instanceof ApiError && failure.current.reason) || "WORKER_FAILED";
    return <ProblemScreen reason={reason} detail={failure.current.message} />;
  }
  return (
    <div class="shell">
      <Sidebar />
      <Screen />
      <Toaster />
    </div>
  );
}
