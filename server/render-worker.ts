import { PAGE_WORK } from "./public/render.ts";
import { serveThread } from "./threads.ts";

serveThread(PAGE_WORK);
