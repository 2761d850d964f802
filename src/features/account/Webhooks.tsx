import { useSignal } from "@preact/signals";
import { useQuery } from "@tanstack/preact-query";
import { KeyRound, Pencil, ScrollText, Trash2 } from "lucide-preact";
import type { User } from "../../../worker/contract/users.ts";
import type { Delivery, Webhook } from "../../../worker/contract/webhooks.ts";
import { call } from "../../api/client.ts";
import { changeResource, resourceQuery, useResource } from "../../api/people.ts";
import { plural, t, tMessage } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { Dialog, FormDialog } from "../../ui/Dialog.tsx";
import { formatMoment } from "../../ui/dates.ts";
import { openDialog } from "../../ui/dialogs.ts";
import { Field } from "../../ui/Field.tsx";
import { Menu } from "../../ui/Menu.tsx";
import { LoadFailure } from "../../ui/settings/LoadFailure.tsx";
import { Setting, SettingGroup } from "../../ui/settings/Setting.tsx";
import { offerUndo, showError } from "../../ui/toasts.ts";
import { SecretDialog } from "./Secret.tsx";
import "./account.css";

const LOG_INTERVAL = 3000;

export function Webhooks({ user }: { user: User }) {
  const webhooks = useResource("GET users/{username}/webhooks", { name: user.name });
  return (
    <SettingGroup title={t("Webhooks")}>
      <Setting
        title={t("Tell another service")}
        detail={t("It gets each of your notes that is created, changed, deleted or commented on.")}
      >
        <Button onClick={() => openDialog(<WebhookDialog user={user} />)}>{t("New webhook")}</Button>
      </Setting>
      <LoadFailure query={webhooks} />
      {webhooks.data?.webhooks.map((webhook) => (
        <WebhookRow key={webhook.name} user={user} webhook={webhook} />
      ))}
    </SettingGroup>
  );
}

const outcomeOf = ({ outcome, outcomeInfo }: Pick<Delivery, "outcome" | "outcomeInfo">) =>
  outcomeInfo ? tMessage(outcomeInfo) : outcome;

function WebhookRow({ user, webhook }: { user: User; webhook: Webhook }) {
  const { name, url, displayName } = webhook;
  const outcome = useSignal("");
  const title = displayName || new URL(url).host;
  const readSecret = () => call("GET users/{username}/webhooks/{id}:getSigningSecret", { name });

  async function test(): Promise<void> {
    outcome.value = t("Sending…");
    const delivery = await call("POST users/{username}/webhooks/{id}:test", { name }).finally(() => {
      outcome.value = "";
    });
    outcome.value =
      delivery.state === "DELIVERED"
        ? t("The test arrived: {outcome}", { outcome: outcomeOf(delivery) })
        : t("The test failed: {outcome}", { outcome: outcomeOf(delivery) });
  }

  async function showSecret(): Promise<void> {
    const advice = t("With this, the receiver can check that a request came from here.");
    openDialog(
      <SecretDialog title={t("Signing secret")} advice={advice} secret={(await readSecret()).signingSecret} />,
    );
  }

  async function remove(): Promise<void> {
    const body = { url, displayName, ...(await readSecret()) };
    await changeResource("DELETE users/{username}/webhooks/{id}", { name });
    offerUndo(t("Webhook deleted"), () => changeResource("POST users/{username}/webhooks", { name: user.name, body }));
  }

  const items = () => [
    { label: t("Deliveries"), icon: ScrollText, run: () => openDialog(<DeliveryLog name={name} />) },
    { label: t("Signing secret"), icon: KeyRound, run: () => showSecret().catch(showError) },
    { label: t("Edit"), icon: Pencil, run: () => openDialog(<WebhookDialog user={user} webhook={webhook} />) },
    { label: t("Delete"), icon: Trash2, danger: true, run: () => remove().catch(showError) },
  ];
  return (
    <Setting title={title} detail={outcome.value || url}>
      <div class="row">
        <Button onClick={() => test().catch(showError)}>{t("Test")}</Button>
        <Menu label={t("Actions for {name}", { name: title })} items={items} />
      </div>
    </Setting>
  );
}

function WebhookDialog({ user, webhook }: { user: User; webhook?: Webhook }) {
  const url = useSignal(webhook?.url ?? "");
  const displayName = useSignal(webhook?.displayName ?? "");
  function save() {
    const body = { url: url.value, displayName: displayName.value };
    if (webhook) return changeResource("PATCH users/{username}/webhooks/{id}", { name: webhook.name, body });
    return changeResource("POST users/{username}/webhooks", { name: user.name, body });
  }
  return (
    <FormDialog title={t("Webhook")} action={t("Save")} onSubmit={save}>
      <Field label={t("Address")} type="url" value={url} placeholder="https://" required autofocus />
      <Field label={t("Name")} value={displayName} maxLength={200} />
    </FormDialog>
  );
}

function DeliveryLog({ name }: { name: string }) {
  const log = resourceQuery("GET users/{username}/webhooks/{id}/deliveries", { name });
  const { data, error } = useQuery({ ...log, staleTime: 0, refetchInterval: LOG_INTERVAL });
  const deliveries = data?.deliveries;
  const states = { PENDING: t("Waiting"), DELIVERED: t("Delivered"), FAILED: t("Failed") };
  return (
    <Dialog title={t("Deliveries")}>
      {error && <p class="error">{error.message}</p>}
      {deliveries?.length === 0 && <p class="hint">{t("Nothing has been sent yet. Write a note, or press Test.")}</p>}
      {deliveries?.map(({ name, activityType, state, attempts, createTime, nextAttemptTime, ...last }) => (
        <div key={name} class="delivery">
          <p class="row">
            <span class="grow">{activityType}</span>
            <strong class={state === "FAILED" ? "error" : undefined}>{states[state]}</strong>
          </p>
          <p class="hint">
            {[
              formatMoment(new Date(createTime)),
              outcomeOf(last),
              attempts > 1 && plural(attempts, "{count} attempt", "{count} attempts"),
              nextAttemptTime && t("Next try: {time}", { time: formatMoment(new Date(nextAttemptTime)) }),
            ]
              .filter(Boolean)
              .join(" · ")}
          </p>
        </div>
      ))}
    </Dialog>
  );
}
