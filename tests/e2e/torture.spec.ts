import { FAULT_NAMES } from "../torture/faults.ts";
import { torture } from "../torture/torture.ts";

// Each kind of fault once. `npm run torture` is the long form.
torture(FAULT_NAMES.length + 1, 1);
