/** Those of the browser's language tags that can be read. Some systems hand it a tag such as `de_DE@euro`, or `C`. */
export const localesOf = (tags: readonly string[]) =>
  tags.flatMap((tag) => {
    try {
      return new Intl.Locale(tag.replace(/[@.].*/, "").replaceAll("_", "-"));
    } catch {
      return [];
    }
  });
