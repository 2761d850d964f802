import type { Import } from "../../../worker/contract/transfer.ts";
import { plural, t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { Dialog } from "../../ui/Dialog.tsx";
import { showLayer } from "../../ui/layer.ts";

/** Resolves to nothing if the person closes it. */
export const chooseUser = (choices: NonNullable<Import["choices"]>) =>
  showLayer<string>((close) => (
    <Dialog title={t("Whose notes?")} onClose={() => close()}>
      <p>{t("This database has the notes of several people. Those that you choose become yours here.")}</p>
      {choices.map(({ user, noteCount }) => (
        <Button key={user} onClick={() => close(user)}>
          <bdi>{user}</bdi> <span class="hint">{plural(noteCount, "{count} note", "{count} notes")}</span>
        </Button>
      ))}
    </Dialog>
  ));
