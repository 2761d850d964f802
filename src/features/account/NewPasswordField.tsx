import type { ComponentProps } from "preact";
import { MIN_PASSWORD_LENGTH } from "../../../worker/contract/limits.ts";
import { Field } from "../../ui/Field.tsx";
import { t } from "../../ui/i18n.ts";

export const NewPasswordField = (props: ComponentProps<typeof Field>) => (
  <Field
    type="password"
    autocomplete="new-password"
    minLength={MIN_PASSWORD_LENGTH}
    placeholder={t("At least {count} characters", { count: MIN_PASSWORD_LENGTH })}
    {...props}
  />
);
