import packageJson from "../../../../package.json" with { type: "json" };
import { LINKED_CAPABILITIES } from "../../../contract/instance.ts";
import { route } from "../../kernel/http/route.ts";
import { activeLink } from "../../model/replica/link.ts";
import { hasPublicAccess, readInstanceSetting } from "../../model/users/instance-settings.ts";
import { findAdmin, presentUser } from "../../model/users/users.ts";
import { needsRestoreCode } from "../auth/paused-accounts.ts";
import { isFromOwnMachine } from "../auth/setup-code.ts";
import { storageUse } from "../storage/routes.ts";

/** The newest version that every Memos client accepts without a warning. */
const MEMOS_VERSION = "0.29.1";

export const instanceRoutes = [
  route("GET instance/profile", (call) => {
    const { sql, platform, actor, capabilities } = call;
    const admin = findAdmin(sql);
    const link = activeLink(sql);
    return {
      version: MEMOS_VERSION,
      satchelVersion: packageJson.version,
      demo: false,
      instanceUrl: platform.server?.instanceUrl ?? link?.serverUrl ?? "",
      admin: admin ? presentUser(admin, actor) : null,
      commit: "",
      needsSetup: !admin,
      needsSetupCode: !admin && !isFromOwnMachine(call),
      needsRestoreCode: needsRestoreCode(sql) || undefined,
      capabilities: [...(link ? LINKED_CAPABILITIES : capabilities)],
      title: readInstanceSetting(sql, "GENERAL").customProfile.title || "Satchel",
      publicAccess: hasPublicAccess(platform),
      hasOthers: !!platform.server || !!link || !!sql.get("SELECT 1 FROM users LIMIT 1 OFFSET 1"),
    };
  }),
  route("GET instance/stats", ({ sql, platform }) => {
    const { databaseBytes, fileBytes } = storageUse(sql);
    return {
      database: { driver: "sqlite", sizeBytes: String(databaseBytes) },
      localStorageBytes: String(fileBytes),
      generatedTime: new Date(platform.now()).toISOString(),
    };
  }),
];
