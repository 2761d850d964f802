import "./lightbox.css";
import { ChevronLeft, ChevronRight, Download, X } from "lucide-preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { t } from "../../locales/i18n.ts";
import { IconButton } from "../Button.tsx";
import { closeDialog } from "../dialogs.ts";
import { Modal } from "../Modal.tsx";

const SWIPE_DISTANCE = 50;

export function Lightbox({ images, start }: { images: { source: string; label: string }[]; start: number }) {
  const [index, setIndex] = useState(start);
  const swipeStart = useRef(0);
  const { source = "", label = "" } = images[index] ?? {};
  const step = (by: number) => setIndex((index + by + images.length) % images.length);

  useLayoutEffect(() => {
    document.documentElement.classList.add("has-lightbox");
    return () => document.documentElement.classList.remove("has-lightbox");
  }, []);

  function endSwipe({ clientX, pointerType }: PointerEvent): void {
    const distance = swipeStart.current - clientX;
    if (pointerType === "touch" && Math.abs(distance) > SWIPE_DISTANCE) step(Math.sign(distance));
  }

  return (
    <Modal
      label={t("Image viewer")}
      class="lightbox"
      onClose={closeDialog}
      onKeyDown={({ key }) => step({ ArrowLeft: -1, ArrowRight: 1 }[key] ?? 0)}
    >
      <header class="row">
        <span class="grow clip">{label}</span>
        {source.startsWith("file/") && (
          <a
            class="button quiet icon"
            href={`${source.split("?")[0]}?download=true`}
            aria-label={t("Download")}
            title={t("Download")}
          >
            <Download />
          </a>
        )}
        <IconButton icon={X} label={t("Close")} autofocus onClick={closeDialog} />
      </header>
      <img
        src={source}
        alt={label}
        onPointerDown={({ clientX }) => {
          swipeStart.current = clientX;
        }}
        onPointerUp={endSwipe}
      />
      {images.length > 1 && (
        <footer class="row">
          <IconButton icon={ChevronLeft} label={t("Previous image")} onClick={() => step(-1)} />
          <span role="status">{t("{number} of {count}", { number: index + 1, count: images.length })}</span>
          <IconButton icon={ChevronRight} label={t("Next image")} onClick={() => step(1)} />
        </footer>
      )}
    </Modal>
  );
}
