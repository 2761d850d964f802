import { expose } from "comlink";
import { TEXT_WORK } from "../../core/thread-tasks.ts";

expose(TEXT_WORK);
