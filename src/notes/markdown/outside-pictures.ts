import { t } from "../../locales/i18n.ts";

/** A picture from the web tells its host who reads a note, and when. So in another person's text, or a protected one, it waits for a click. */

/** The addresses that were asked for, so that a card which is drawn again keeps its pictures. */
const wanted = new Set<string>();
const loaders = new WeakMap<Element, () => void>();

/** Any other address of the app's own counts as outside too: the API can be made to call the web. */
function isInside({ protocol, href }: URL): boolean {
  return protocol === "data:" || href.startsWith(new URL("file/attachments/", document.baseURI).href);
}

/** Call it while the pictures are in a document that loads nothing. */
export function holdOutsidePictures(fragment: DocumentFragment): void {
  for (const image of fragment.querySelectorAll("img")) {
    const source = image.getAttribute("src") ?? "";
    if (!source || !URL.canParse(source, document.baseURI)) continue;
    const url = new URL(source, document.baseURI);
    if (!isInside(url) && !wanted.has(url.href)) hold(image, url);
  }
}

function hold(image: HTMLImageElement, url: URL): void {
  const host = url.host || url.protocol;
  const label = t("Load pictures from {host}", { host });
  const button = document.createElement("button");
  button.type = "button";
  button.className = "button outline held-picture";
  button.dataset.host = host;
  button.textContent = label;
  button.title = t("That site then learns your IP address, and that you read this note.");
  const isNamed = image.alt && image.alt !== t("Image");
  const placeholder = document.createElement("span");
  placeholder.className = "hint";
  placeholder.textContent = isNamed ? `${image.alt} ` : "";
  image.replaceWith(placeholder);
  (placeholder.closest("a") ?? placeholder).after(button);

  loaders.set(button, () => {
    wanted.add(url.href);
    placeholder.replaceWith(image);
    button.remove();
  });
  button.addEventListener("click", () => {
    for (const other of button.closest(".prose")?.querySelectorAll<HTMLElement>(".held-picture") ?? [button]) {
      if (other.dataset.host === host) loaders.get(other)?.();
    }
    (image.closest("a") ?? image).focus({ preventScroll: true });
  });
}
