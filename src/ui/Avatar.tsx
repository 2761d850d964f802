import "./avatar.css";
import type { User } from "../../worker/contract/users.ts";
import { nameOf } from "../api/people.ts";

const TINTS = ["--blue", "--green", "--purple", "--amber", "--accent"];

/** The name stands beside it, so it says nothing itself. */
export function Avatar({ user, size = 24 }: { user: User; size?: number }) {
  const style = { "--size": `${size}px`, "--tint": `var(${TINTS[user.creatorId % TINTS.length]})` };
  const source = user.avatarUrl.startsWith("/") ? `.${user.avatarUrl}?v=${user.updateTime}` : user.avatarUrl;
  if (source) return <img class="avatar" style={style} alt="" src={source} />;
  return (
    <span class="avatar" style={style} aria-hidden="true" data-initial={Array.from(nameOf(user))[0]?.toUpperCase()} />
  );
}
