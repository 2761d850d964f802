const ENTRY = /^([^\s#-].*?):(?=\s|$)(.*(?:\n(?:[ \t-].*)?$)*)/gm;

/** Each key of some YAML that has a value, with that on one line. It is for reading only, and spares loading a parser. */
export function propertyRows(yaml: string): [key: string, value: string][] {
  return [...yaml.matchAll(ENTRY)].flatMap(([, key = "", text = ""]) => {
    const items = text.split(/\n\s*- +/).map((item) => plain(item.replace(/\s+/g, " ").trim()));
    const value = items.filter(Boolean).join(", ");
    return value ? [[plain(key), value]] : [];
  });
}

const plain = (text: string) =>
  text
    .replace(/^(\[\]|[|>][+-]?( |$))/, "")
    .replace(/^(["'])(.*)\1$/, "$2")
    .replace(/^\[\[([^\]]*)\]\]$/, "$1");
