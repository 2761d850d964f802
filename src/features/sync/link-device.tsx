import { ApiError } from "../../../worker/contract/errors.ts";
import type { LinkInput } from "../../../worker/contract/sync.ts";
import { askToPersist } from "../../api/persistence.ts";
import { link } from "../../api/sync.ts";
import { t } from "../../locales/i18n.ts";
import { FormDialog } from "../../ui/Dialog.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { describeBrowser } from "../account/describe-browser.ts";

export const suggestedName = () => describeBrowser(navigator.userAgent);

/** Links the device, or asks first if its notes came from another account. */
export async function linkDevice(input: LinkInput): Promise<void> {
  const send = (confirmOtherAccount?: boolean) =>
    link({ ...input, deviceName: input.deviceName || suggestedName(), confirmOtherAccount }).then(askToPersist);
  await send().catch((error) => {
    if (!(error instanceof ApiError && error.reason === "OTHER_ACCOUNT")) throw error;
    openDialog(
      <FormDialog title={t("Link to another account?")} action={t("Link and join notes")} onSubmit={() => send(true)}>
        <p>{error.message}</p>
      </FormDialog>,
    );
  });
}
