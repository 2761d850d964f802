import { parentPort } from "node:worker_threads";
import { parseText, type TypedText } from "../worker/core/notes/parse-text.ts";

parentPort?.on("message", (texts: TypedText[]) => parentPort?.postMessage(texts.map(parseText)));
