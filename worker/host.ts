import { keepDoingChores } from "./chores.ts";
import { CHANGES_CHANNEL } from "./contract/channel.ts";
import { ApiError, type ErrorBody, messageOf, storageFull } from "./contract/errors.ts";
import { type App, createApp } from "./core/app.ts";
import { openDatabase } from "./opfs/database.ts";
import { createFileStore } from "./opfs/file-store.ts";
import { thumbnail } from "./thumbnail.ts";

/** A quota with less than this left counts as full. */
const NEARLY_FULL_BYTES = 32 * 1024 * 1024;

type Answer = (request: Request) => Promise<Response>;

/**
 * Runs the core on OPFS. If the database cannot be opened, every request is answered with the
 * reason. `restart` is for faults that only a new worker can mend; it does not return.
 */
export function createHost(restart: () => Promise<never>): Answer {
  let opening = open(restart);
  return async (request) => {
    const attempt = opening;
    const answer = await attempt;
    if (!(answer instanceof ApiError)) return answer(request);
    // Whoever held the files may have let go by the next request.
    if (answer.reason === "DATABASE_BUSY" && opening === attempt) opening = open(restart);
    return answer.toResponse();
  };
}

async function open(restart: () => Promise<never>): Promise<Answer | ApiError> {
  try {
    const { sql, log, isQuotaSpent } = await openDatabase();
    const explain = async (error: ApiError) =>
      error.reason === "STORAGE_IO" && (await isQuotaSpent(NEARLY_FULL_BYTES)) ? storageFull() : error;
    let app: App;
    try {
      app = createApp({
        sql,
        files: createFileStore(),
        thumbnail,
        now: Date.now,
        ensureRoom: log.ensureRoom,
        reportError: console.error,
      });
    } catch (error) {
      throw error instanceof ApiError ? await explain(error) : error;
    }
    const changes = new BroadcastChannel(CHANGES_CHANNEL);
    app.subscribe((batch) => changes.postMessage(batch));
    keepDoingChores(app);

    return async (request) => {
      const response = await app.fetch(request);
      if (response.status < 500) return response;
      if (log.isClosed()) return restart();
      return (await explain(ApiError.fromBody((await response.json()) as ErrorBody))).toResponse();
    };
  } catch (error) {
    if (error instanceof ApiError) return error;
    if (error instanceof DOMException && error.name === "QuotaExceededError") return storageFull();
    return new ApiError("unavailable", `The database could not be opened: ${messageOf(error)}`, "WORKER_FAILED");
  }
}
