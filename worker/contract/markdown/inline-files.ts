const INLINE_FILE = /(\bdata:[\w.+/;=-]{0,100};base64,)[A-Za-z\d+/=]+/g;

/** A text without the bytes of its `data:` addresses, which are none of its words. */
export const withoutInlineFiles = (text: string) => text.replace(INLINE_FILE, "$1");
