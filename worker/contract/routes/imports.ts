import { z } from "zod";
import { JobQuery } from "../jobs.ts";
import { message } from "../message.ts";
import { encodeMessage } from "../stored-message.ts";
import { Import, ImportList } from "../transfer.ts";
import { IS_REQUIRED, TextInput, TimeInput, TimeZoneParam } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

const Encoding = z.string().transform((label, context) => {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    context.addIssue(encodeMessage(message("input.bad-encoding", "must name an encoding, such as windows-1251")));
    return z.NEVER;
  }
});

const ImportQuery = z.object({
  filename: z.string().min(1, IS_REQUIRED).max(1000).pipe(TextInput),
  modifyTime: TimeInput.optional(),
  timeZone: TimeZoneParam.optional(),
  encoding: Encoding.optional(),
  user: z.string().max(1000).optional(),
});

export const IMPORT_ROUTES = {
  "POST imports": {
    query: ImportQuery,
    takesFile: true,
    reply: Import,
  },
  "GET imports": {
    reply: ImportList,
  },
  "GET imports/{id}": {
    reply: Import,
  },
  "POST imports/{id}:cancel": {
    reply: Import,
    frees: true,
  },
  "POST imports/{id}:undo": {
    query: JobQuery,
    reply: Import,
    frees: true,
  },
} satisfies RouteTable;
