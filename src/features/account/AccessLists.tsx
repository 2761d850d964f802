import type { AccessToken } from "../../../worker/contract/auth.ts";
import type { User } from "../../../worker/contract/users.ts";
import { changeResource, useResource } from "../../api/people.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { formatMoment } from "../../ui/dates.ts";
import { LoadFailure } from "../../ui/settings/LoadFailure.tsx";
import { Setting, SettingGroup } from "../../ui/settings/Setting.tsx";
import { showError } from "../../ui/toasts.ts";
import { describeBrowser } from "./describe-browser.ts";

/** A user's sessions and tokens, for that user and for admins. */

const revokeSession = (name: string) => changeResource("DELETE users/{username}/sessions/{id}", { name });
const revokeToken = (name: string) => changeResource("DELETE users/{username}/personalAccessTokens/{id}", { name });

export const RevokeButton = ({ title, revoke }: { title: string; revoke: () => Promise<unknown> }) => (
  <Button aria-label={t("Revoke {name}", { name: title })} onClick={() => revoke().catch(showError)}>
    {t("Revoke")}
  </Button>
);

export function Sessions({ user, title }: { user: User; title: string }) {
  const sessions = useResource("GET users/{username}/sessions", { name: user.name });
  if (sessions.data?.sessions.length === 0) return null;
  return (
    <SettingGroup title={title}>
      <LoadFailure query={sessions} />
      {sessions.data?.sessions.map(({ name, userAgent, address, lastUseTime, current }) => (
        <Setting
          key={name}
          title={describeBrowser(userAgent)}
          detail={`${current ? t("This browser") : formatMoment(new Date(lastUseTime))} · ${address}`}
        >
          {!current && <RevokeButton title={describeBrowser(userAgent)} revoke={() => revokeSession(name)} />}
        </Setting>
      ))}
    </SettingGroup>
  );
}

export const useTokens = (user: User) => useResource("GET users/{username}/personalAccessTokens", { name: user.name });

export function TokenRows({ user }: { user: User }) {
  const tokens = useTokens(user);
  return (
    <>
      <LoadFailure query={tokens} />
      {tokens.data?.personalAccessTokens.map((token) => {
        const title = token.description || t("Token");
        return (
          <Setting key={token.name} title={title} detail={describe(token)}>
            <RevokeButton title={title} revoke={() => revokeToken(token.name)} />
          </Setting>
        );
      })}
    </>
  );
}

function describe({ lastUsedAt, expiresAt, paused }: AccessToken): string {
  if (paused) return t("Off until you turn it on again");
  const use = lastUsedAt ? t("Last used: {time}", { time: formatMoment(new Date(lastUsedAt)) }) : t("Never used");
  if (!expiresAt) return use;
  const ends = new Date(expiresAt);
  return `${use} · ${ends < new Date() ? t("Expired") : t("Until {time}", { time: formatMoment(ends) })}`;
}
