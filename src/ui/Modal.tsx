import "./modal.css";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { catchFocus } from "./focus.ts";

interface ModalProps {
  label: string;
  class: string;
  /** Escape, the system's Back, or a click beside it. Without this it stays open. */
  onClose?(): void;
  /** For what is shown only once, which a stray tap beside it must not take away. */
  isPrecious?: boolean;
  onKeyDown?(event: KeyboardEvent): void;
  children: ComponentChildren;
}

/** Open for as long as it is drawn. The browser keeps the focus inside, and gives it back after if the opener is still there. */
export function Modal({ label, class: className, onClose, isPrecious, onKeyDown, children }: ModalProps) {
  const ref = useRef<HTMLDialogElement>(null);

  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    return () => {
      dialog?.close();
      catchFocus();
    };
  }, []);

  return (
    <dialog
      ref={ref}
      class={`modal ${className}`}
      aria-label={label}
      // A dialog that was replaced reports its closing late, and must not close the next one.
      onClose={({ currentTarget }) => currentTarget.isConnected && (onClose ? onClose() : currentTarget.showModal())}
      onCancel={onClose ?? ((event) => event.preventDefault())}
      onKeyDown={onKeyDown}
      onPointerDown={(event) => {
        if (event.target !== ref.current) return;
        event.preventDefault();
        if (!isPrecious) onClose?.();
      }}
    >
      {children}
    </dialog>
  );
}
