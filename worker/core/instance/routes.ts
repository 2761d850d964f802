import packageJson from "../../../package.json" with { type: "json" };
import { InstanceProfile } from "../../contract/instance.ts";
import { route } from "../http/route.ts";
import { findAdmin, presentUser } from "../users/users.ts";

/** The newest version that every Memos client accepts without a warning. */
const MEMOS_VERSION = "0.29.1";

export const instanceRoutes = [
  route({
    method: "GET",
    path: "/api/v1/instance/profile",
    reply: InstanceProfile,
    handle({ sql }) {
      const admin = findAdmin(sql);
      return {
        version: MEMOS_VERSION,
        satchelVersion: packageJson.version,
        demo: false,
        instanceUrl: "",
        admin: admin ? presentUser(admin) : null,
        commit: "",
        needsSetup: !admin,
      };
    },
  }),
];
