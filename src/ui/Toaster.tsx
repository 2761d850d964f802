import "./toaster.css";
import { CircleAlert, X } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { t } from "../locales/i18n.ts";
import { Button, IconButton } from "./Button.tsx";
import { catchFocus } from "./focus.ts";
import { dismissToast, type Toast, toasts } from "./toasts.ts";

const DURATION = 4000;
const DURATION_WITH_ACTION = 10_000;

export function Toaster() {
  return (
    <section class="toaster" aria-label={t("Messages")} aria-live="polite">
      {toasts.value.map((toast) => (
        <ToastView key={toast} toast={toast} />
      ))}
    </section>
  );
}

function ToastView({ toast }: { toast: Toast }) {
  const { message, isError, stays, action } = toast;
  const [attended, setAttended] = useState(false);

  useEffect(() => {
    if (isError || stays || attended) return;
    const timer = setTimeout(dismissToast, action ? DURATION_WITH_ACTION : DURATION, toast);
    return () => clearTimeout(timer);
  }, [toast, attended]);

  useEffect(() => (attended ? catchFocus : undefined), [attended]);

  function act(): void {
    dismissToast(toast);
    action?.run();
  }

  return (
    <div
      class="toast"
      role={isError ? "alert" : "status"}
      onPointerEnter={() => setAttended(true)}
      onPointerLeave={() => setAttended(false)}
      onFocusIn={() => setAttended(true)}
      onFocusOut={() => setAttended(false)}
    >
      {isError && <CircleAlert />}
      <span class="grow">{message}</span>
      <span class="toast-actions">
        {action && (
          <Button variant="quiet" onClick={act}>
            {action.label}
          </Button>
        )}
        <IconButton icon={X} label={t("Dismiss")} onClick={() => dismissToast(toast)} />
      </span>
    </div>
  );
}
