import { openDialog } from "../dialogs.ts";
import { lazy } from "../lazy.tsx";

const Lightbox = lazy(async () => (await import("./Lightbox.tsx")).Lightbox);

/** Shows an element's `data-full` image, among the others of its note or page. */
export function openLightbox(opener: HTMLElement): void {
  const elements = [...(opener.closest("article, main")?.querySelectorAll<HTMLElement>("[data-full]") ?? [opener])];
  const images = elements.map((element) => ({
    source: element.dataset.full ?? "",
    label: (element.querySelector("img") ?? element).getAttribute("alt") ?? "",
  }));
  openDialog(<Lightbox images={images} start={elements.indexOf(opener)} />);
}
