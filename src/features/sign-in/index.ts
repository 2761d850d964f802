import { isSessionKnown } from "../../api/session.ts";
import { lazy } from "../../ui/lazy.tsx";
import { screens } from "../../ui/registries.ts";

const Callback = lazy(async () => (await import("./Callback.tsx")).Callback);

// The shell itself shows the sign-in page, to anyone who is signed out.
screens.add({ path: "/callback", when: isSessionKnown, Screen: Callback });
