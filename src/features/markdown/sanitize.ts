import DOMPurify from "dompurify";
import { t } from "../../ui/i18n.ts";
import { ALLOWED_ATTR, ALLOWED_TAGS } from "./allowed.ts";

const ATTACHED_FILE = /^\/?file\/attachments\//;

const CONFIG = {
  RETURN_DOM_FRAGMENT: true as const,
  ALLOWED_TAGS: [...ALLOWED_TAGS, "input"],
  ALLOWED_ATTR,
  ADD_URI_SAFE_ATTR: ALLOWED_ATTR.filter((name) => /^(data|aria)-/.test(name)),
  ALLOW_DATA_ATTR: false,
  ALLOW_ARIA_ATTR: false,
};

/** A note's HTML as DOM that is safe to show. */
export function sanitize(html: string, { thumbnails = false } = {}): DocumentFragment {
  const fragment = DOMPurify.sanitize(html, CONFIG) || document.createDocumentFragment();
  for (const link of fragment.querySelectorAll("a[href]:not([href^='#'])")) {
    link.setAttribute("href", address(link.getAttribute("href")));
    link.setAttribute("target", "_blank");
    link.setAttribute("rel", "noopener noreferrer");
  }
  for (const image of fragment.querySelectorAll("img")) {
    const source = address(image.getAttribute("src"));
    const shrinks = thumbnails && ATTACHED_FILE.test(source) && !/\?|\.gif$/i.test(source);
    Object.assign(image, { loading: "lazy", src: shrinks ? `${source}?thumbnail=true` : source, alt: image.alt });
    if (image.closest("a")) continue;
    Object.assign(image, { tabIndex: 0, role: "button", alt: image.alt || t("Image") });
    image.dataset.full = source;
  }
  // These scroll sideways, which a keyboard can do only if they take the focus.
  for (const wide of fragment.querySelectorAll<HTMLElement>("pre, table, [data-display]")) wide.tabIndex = 0;
  for (const block of fragment.children) if (!block.hasAttribute("dir")) block.setAttribute("dir", "auto");
  return fragment;
}

/** Attached files are below the app, wherever that is; and `www.example.org` is not. */
export function address(written: string | null): string {
  return (written ?? "").replace(/^\/(?=file\/attachments\/)/, "").replace(/^(?=www\.)/i, "https://");
}
