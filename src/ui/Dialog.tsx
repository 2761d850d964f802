import "./dialog.css";
import { X } from "lucide-preact";
import { type ComponentChildren, isValidElement } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../../worker/contract/errors.ts";
import { t } from "../locales/i18n.ts";
import { Button, IconButton } from "./Button.tsx";
import { closeDialog, openDialog } from "./dialogs.ts";
import { Modal } from "./Modal.tsx";
import { showError } from "./toasts.ts";

interface DialogProps {
  title: string;
  wide?: boolean;
  onClose?(): void;
  children: ComponentChildren;
}

interface Staying {
  /** As a modal's. */
  isPrecious?: boolean;
  /** Nothing closes it. */
  isHeld?: boolean;
}

export function Dialog({ title, wide, isPrecious, isHeld, onClose = closeDialog, children }: DialogProps & Staying) {
  return (
    <Modal
      label={title}
      class={wide ? "dialog wide" : "dialog"}
      isPrecious={isPrecious}
      onClose={isHeld ? undefined : onClose}
    >
      <div class="dialog-frame">
        <header class="row">
          <h2 class="grow">{title}</h2>
          <IconButton icon={X} label={t("Close")} disabled={isHeld} onClick={onClose} />
        </header>
        {children}
      </div>
    </Modal>
  );
}

interface FormDialogProps extends DialogProps {
  action: string;
  danger?: boolean;
  /** The dialog closes when this resolves, or gives way to the dialog that it gives. It shows the cause if it fails. */
  onSubmit(): unknown;
}

export function FormDialog({
  title,
  wide,
  action,
  danger,
  onClose = closeDialog,
  onSubmit,
  children,
}: FormDialogProps) {
  const [{ busy, error }, setState] = useState({ busy: false, error: "" });
  const form = useRef<HTMLFormElement>(null);
  const alert = useRef<HTMLParagraphElement>(null);

  useEffect(() => {
    alert.current?.scrollIntoView({ block: "nearest" });
  }, [error]);

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    if (busy) return;
    setState({ busy: true, error: "" });
    try {
      const next = await onSubmit();
      if (isValidElement(next)) openDialog(next);
      // If it was closed meanwhile, another dialog may be open by now.
      else if (form.current) onClose();
    } catch (error) {
      if (form.current) setState({ busy: false, error: messageOf(error) });
      else showError(error);
    }
  }

  // Work that has begun cannot be called off, so nothing may seem to do that to a dangerous kind.
  return (
    <Dialog title={title} wide={wide} isHeld={busy && danger} onClose={onClose}>
      <form ref={form} class="stack" onSubmit={submit} onInvalidCapture={() => setState({ busy, error: "" })}>
        {children}
        {error && (
          <p ref={alert} class="error" role="alert">
            {error}
          </p>
        )}
        <div class="dialog-actions">
          {busy && <progress aria-label={action} />}
          <Button disabled={busy} onClick={onClose}>
            {t("Cancel")}
          </Button>
          <Button type="submit" variant={danger ? "danger" : "primary"} busy={busy}>
            {action}
          </Button>
        </div>
      </form>
    </Dialog>
  );
}
