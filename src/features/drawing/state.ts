import { signal } from "@preact/signals";

/** While a drawing covers the page, the pictures below it need not follow each stroke. */
export const isCovered = signal(false);
