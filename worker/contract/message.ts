/** Something that the core tells a person. The UI translates it by its `code`, and otherwise shows its `text`. */
export interface Message {
  /** In English, with the parameters filled in. */
  text: string;
  /** Left out of words that Satchel only passes on, such as a library's or an older server's. */
  code?: string;
  params?: MessageParams;
}

/** A cause is a message itself, and is translated too. */
export type MessageParams = Record<string, string | number | Message>;

/** The parameter `count` chooses between these. */
type EnglishPlural = { one: string; other: string };

/**
 * `npm run texts` reads each call, so the arguments have to be literals. Each parameter needs a `{placeholder}`,
 * which ensures that the parameters tell nothing that the text does not.
 */
export function message(code: string, english: string | EnglishPlural, params?: MessageParams): Message {
  const template = typeof english === "string" ? english : english[params?.count === 1 ? "one" : "other"];
  const text = template.replace(/\{(\w+)\}/g, (_, name: string) => {
    const value = params?.[name];
    return typeof value === "object" ? value.text : String(value);
  });
  return { text, code, params };
}

/** For words that are not the core's own, and so have no translation. */
export const verbatim = (text: string): Message => ({ text });

/** A message that is too long is cut, and loses its parameters, which would keep the rest. */
export const limitMessage = (info: Message, maxLength: number): Message =>
  info.text.length > maxLength ? verbatim(info.text.slice(0, maxLength)) : info;
