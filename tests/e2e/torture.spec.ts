import { QUICK_FAULT_NAMES } from "../torture/faults.ts";
import { torture } from "../torture/torture.ts";

// Each quick kind of fault once. `npm run torture` is the long form.
torture(QUICK_FAULT_NAMES.length + 1, 1, QUICK_FAULT_NAMES);
