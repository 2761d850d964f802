import type { IdentityProvider } from "../../../worker/contract/identity-providers.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { goToProvider } from "./provider.ts";

export const ProviderButtons = ({ providers, invitation }: { providers: IdentityProvider[]; invitation?: string }) =>
  providers.map((provider) => (
    <Button key={provider.name} onClick={() => goToProvider(provider, { invitation })}>
      {t("Continue with {provider}", { provider: provider.title })}
    </Button>
  ));
