/** In lower case, without spaces, hyphens and underscores. */
export const propertyKey = (key: string) => key.toLowerCase().replace(/[\s_-]/g, "");

export const TAG_KEYS = ["tags", "tag", "keywords"];

const RESERVED = new Set([
  "title",
  "created",
  "updated",
  "pinned",
  "archived",
  "place",
  "coordinates",
  "attachments",
  "satchel",
  ...TAG_KEYS,
]);

/** In an exported file's front matter it stands for a field, and never for an attribute. */
export const isReserved = (key: string) => RESERVED.has(propertyKey(key));
