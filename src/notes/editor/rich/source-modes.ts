import { StreamLanguage, type StreamParser } from "@codemirror/language";
import { c, cpp, csharp, java, kotlin } from "@codemirror/legacy-modes/mode/clike";
import { css } from "@codemirror/legacy-modes/mode/css";
import { diff } from "@codemirror/legacy-modes/mode/diff";
import { go } from "@codemirror/legacy-modes/mode/go";
import { javascript, json, typescript } from "@codemirror/legacy-modes/mode/javascript";
import { lua } from "@codemirror/legacy-modes/mode/lua";
import { python } from "@codemirror/legacy-modes/mode/python";
import { r } from "@codemirror/legacy-modes/mode/r";
import { ruby } from "@codemirror/legacy-modes/mode/ruby";
import { rust } from "@codemirror/legacy-modes/mode/rust";
import { shell } from "@codemirror/legacy-modes/mode/shell";
import { standardSQL } from "@codemirror/legacy-modes/mode/sql";
import { swift } from "@codemirror/legacy-modes/mode/swift";
import { toml } from "@codemirror/legacy-modes/mode/toml";
import { html, xml } from "@codemirror/legacy-modes/mode/xml";
import { yaml } from "@codemirror/legacy-modes/mode/yaml";
import type { Extension } from "@codemirror/state";
import { type KnownLanguage, knownLanguage } from "../../types/languages.ts";

/** These are a tenth the size of CodeMirror's full parsers, and every one is stored for use offline. */
const MODES: Record<KnownLanguage, StreamParser<unknown>> = {
  bash: shell,
  c,
  cpp,
  csharp,
  css,
  diff,
  go,
  html,
  java,
  javascript,
  json,
  kotlin,
  lua,
  python,
  r,
  ruby,
  rust,
  sql: standardSQL,
  swift,
  toml,
  typescript,
  xml,
  yaml,
};

export function modeFor(language: string): Extension {
  const known = knownLanguage(language);
  return known ? StreamLanguage.define(MODES[known]) : [];
}
