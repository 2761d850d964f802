// While `npm install --global git+…` prepares its temporary clone, npm links that clone into the global
// folder by mistake, then unpacks the package through the link and deletes the clone. This undoes the link.
import { existsSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";

const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: isInnerInstall } = process.env;
const clone = realpathSync(".");

if (prefix && !isInnerInstall && basename(clone).startsWith("git-clone")) {
  const target = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "satchel");
  if (existsSync(target) && realpathSync(target) === clone) {
    unlinkSync(target);
    mkdirSync(target);
  }
}
