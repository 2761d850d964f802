import { expose } from "comlink";
import { parseText, type TypedText } from "../core/notes/parse-text.ts";

expose((texts: TypedText[]) => texts.map(parseText));
