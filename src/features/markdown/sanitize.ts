import DOMPurify from "dompurify";

/** What a note may write as HTML: text structure, and nothing that runs, styles, frames or submits. */
export const ALLOWED_TAGS = `a abbr b blockquote br caption cite code dd del details div dl dt em figcaption figure
  h1 h2 h3 h4 h5 h6 hr i img ins kbd li mark ol p pre q rp rt ruby s samp small span strike strong sub summary sup
  table tbody td tfoot th thead tr u ul var`.split(/\s+/);

/** No `class`, `id` or `style`: with those a note could restyle the app, or pose as part of it. */
const ALLOWED_ATTR = `href src alt title width height align colspan rowspan start open dir lang
  type checked disabled aria-label data-tag data-plain`.split(/\s+/);

export function sanitize(html: string): DocumentFragment {
  const fragment = DOMPurify.sanitize(html, {
    ALLOWED_TAGS: [...ALLOWED_TAGS, "input"],
    ALLOWED_ATTR,
    ALLOW_DATA_ATTR: false,
    ALLOW_ARIA_ATTR: false,
    RETURN_DOM_FRAGMENT: true,
  });
  if (!fragment) return document.createDocumentFragment();
  for (const link of fragment.querySelectorAll("a[href]:not([href^='#'])")) {
    link.setAttribute("target", "_blank");
    link.setAttribute("rel", "noopener noreferrer");
  }
  for (const image of fragment.querySelectorAll("img")) image.loading = "lazy";
  // These scroll sideways, which a keyboard can do only if they take the focus.
  for (const wide of fragment.querySelectorAll<HTMLElement>("pre, table")) wide.tabIndex = 0;
  for (const block of fragment.children) if (!block.hasAttribute("dir")) block.setAttribute("dir", "auto");
  return fragment;
}
