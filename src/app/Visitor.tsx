import "../features/sign-in/sign-in.css";
import { useState } from "preact/hooks";
import { can, useInstance } from "../api/session.ts";
import { Callback } from "../features/sign-in/Callback.tsx";
import { ProfilePicker } from "../features/sign-in/ProfilePicker.tsx";
import { SignInPage } from "../features/sign-in/SignInPage.tsx";
import { t } from "../locales/i18n.ts";
import { Button } from "../ui/Button.tsx";
import { dialog } from "../ui/dialogs.ts";
import { LoadError } from "../ui/LoadError.tsx";
import { route } from "../ui/router.ts";
import { Toaster } from "../ui/Toaster.tsx";
import { findScreen, Screen } from "./Screen.tsx";

/** The app for someone who is not signed in. Signing in keeps the address, so a link leads where it was meant to. */
export function Visitor() {
  const { data: instance, error, refetch } = useInstance();
  const [signsInAt, setSignsInAt] = useState<object>();
  const { path } = route.value;
  if (!instance) return error && <LoadError error={error} retry={refetch} />;
  if (path === "/callback") return <Callback />;
  const browses =
    instance.publicAccess &&
    !can("LINKED") &&
    !instance.needsSetup &&
    findScreen(path)?.screen.isPublic &&
    signsInAt !== route.value;
  const brand = (
    <>
      <img src="./icon.svg" alt="" width="28" height="28" />
      <strong class="clip">{instance.title}</strong>
    </>
  );
  return (
    <>
      {browses ? (
        <>
          <header class="visitor-bar row">
            <a class="row grow" href="#/explore">
              {brand}
            </a>
            <Button variant="primary" onClick={() => setSignsInAt(route.value)}>
              {t("Sign in")}
            </Button>
          </header>
          <Screen />
        </>
      ) : (
        <main class="sign-in stack">
          <div class="row">{brand}</div>
          {can("DEVICE_STORAGE") ? <ProfilePicker /> : <SignInPage instance={instance} />}
        </main>
      )}
      {dialog.value}
      <Toaster />
    </>
  );
}
