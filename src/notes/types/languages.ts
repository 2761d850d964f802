export const LANGUAGES = {
  bash: "Shell",
  c: "C",
  cpp: "C++",
  csharp: "C#",
  css: "CSS",
  diff: "Diff",
  go: "Go",
  html: "HTML",
  java: "Java",
  javascript: "JavaScript",
  json: "JSON",
  kotlin: "Kotlin",
  lua: "Lua",
  python: "Python",
  r: "R",
  ruby: "Ruby",
  rust: "Rust",
  sql: "SQL",
  swift: "Swift",
  toml: "TOML",
  typescript: "TypeScript",
  xml: "XML",
  yaml: "YAML",
};
export type KnownLanguage = keyof typeof LANGUAGES;

const SHORT_NAMES = new Map(
  Object.entries({ js: "javascript", ts: "typescript", py: "python", sh: "bash", yml: "yaml", rs: "rust" }),
);

export function knownLanguage(language: string): KnownLanguage | undefined {
  const name = SHORT_NAMES.get(language.toLowerCase()) ?? language.toLowerCase();
  return (Object.keys(LANGUAGES) as KnownLanguage[]).find(
    (key) => key === name || LANGUAGES[key].toLowerCase() === name,
  );
}
