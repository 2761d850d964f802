import { expose } from "comlink";
import { runInQuickJs } from "./engine.ts";

expose(runInQuickJs);
