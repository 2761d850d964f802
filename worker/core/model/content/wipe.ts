import { randomId } from "../../../contract/ids.ts";
import type { Services } from "../../kernel/services.ts";
import { writeMeta } from "../../kernel/sql/meta.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { hook } from "../../kernel/store/hooks.ts";

/** The request commits with the write that has replaced plain text, so that no crash can skip the wipe. */
export const requestWipe = (sql: Sql) => writeMeta(sql, "wipe", randomId());

/** Removes or rewrites the plain copies that a feature keeps of notes which have since been protected. */
export const wipingCopies = hook<(services: Services) => Promise<void>>("wipingCopies");
