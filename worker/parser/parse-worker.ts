import { expose } from "comlink";
import { TEXT_WORK } from "../core/parsing/work.ts";

expose(TEXT_WORK);
