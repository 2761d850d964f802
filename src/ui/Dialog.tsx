import "./dialog.css";
import { X } from "lucide-preact";
import { type ComponentChildren, isValidElement } from "preact";
import { useState } from "preact/hooks";
import { messageOf } from "../../worker/contract/errors.ts";
import { Button, IconButton } from "./Button.tsx";
import { closeDialog, openDialog } from "./dialogs.ts";
import { t } from "./i18n.ts";
import { Modal } from "./Modal.tsx";

interface DialogProps {
  title: string;
  wide?: boolean;
  onClose?(): void;
  children: ComponentChildren;
}

export function Dialog({ title, wide, onClose = closeDialog, children }: DialogProps) {
  return (
    <Modal label={title} class={wide ? "dialog wide" : "dialog"} onClose={onClose}>
      <div class="dialog-frame">
        <header class="row">
          <h2 class="grow">{title}</h2>
          <IconButton icon={X} label={t("Close")} onClick={onClose} />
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

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    setState({ busy: true, error: "" });
    try {
      const next = await onSubmit();
      if (isValidElement(next)) openDialog(next);
      else onClose();
    } catch (error) {
      setState({ busy: false, error: messageOf(error) });
    }
  }

  return (
    <Dialog title={title} wide={wide} onClose={onClose}>
      <form class="stack" onSubmit={submit}>
        {children}
        {error && (
          <p class="error" role="alert">
            {error}
          </p>
        )}
        <div class="dialog-actions">
          <Button onClick={onClose}>{t("Cancel")}</Button>
          <Button type="submit" variant={danger ? "danger" : "primary"} disabled={busy}>
            {action}
          </Button>
        </div>
      </form>
    </Dialog>
  );
}
