import type { IdentityProvider } from "../../../worker/contract/identity-providers.ts";
import { Button } from "../../ui/Button.tsx";
import { t } from "../../ui/i18n.ts";
import { goToProvider } from "./provider.ts";

export const ProviderButtons = ({ providers, invitation }: { providers: IdentityProvider[]; invitation?: string }) =>
  providers.map((provider) => (
    <Button key={provider.name} onClick={() => goToProvider(provider, { invitation })}>
      {t("Continue with {provider}", { provider: provider.title })}
    </Button>
  ));
