import { isTooOld, missingFeature } from "./missing-feature.ts";
import { competeForOwnership } from "./ownership.ts";

// The built page runs this as a script of its own, so that the database opens while the UI is still loading.
if (!isTooOld() && !missingFeature() && navigator.serviceWorker.controller) competeForOwnership();
