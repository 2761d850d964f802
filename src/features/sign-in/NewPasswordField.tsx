import type { ComponentProps } from "preact";
import { MIN_PASSWORD_LENGTH } from "../../../worker/contract/limits.ts";
import { t } from "../../locales/i18n.ts";
import { Field } from "../../ui/Field.tsx";

export const NewPasswordField = (props: ComponentProps<typeof Field>) => (
  <Field
    type="password"
    autocomplete="new-password"
    minLength={MIN_PASSWORD_LENGTH}
    placeholder={t("At least {count} characters", { count: MIN_PASSWORD_LENGTH })}
    {...props}
  />
);
