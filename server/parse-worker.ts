import { TEXT_WORK } from "../worker/core/thread-tasks.ts";
import { serveThread } from "./threads.ts";

serveThread(TEXT_WORK);
