import { TEXT_WORK } from "../worker/core/parsing/work.ts";
import { serveThread } from "./threads.ts";

serveThread(TEXT_WORK);
