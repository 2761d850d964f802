import { Compass } from "lucide-preact";
import { instance, isAdmin, me } from "../api/session.ts";
import { t } from "../locales/i18n.ts";
import { EmptyState } from "../ui/EmptyState.tsx";
import { lazy } from "../ui/lazy.tsx";
import { Page } from "../ui/page/Page.tsx";

const SearchCollection = lazy(
  async () => (await import("../features/collections/SearchCollection.tsx")).SearchCollection,
);
const StoragePage = lazy(async () => (await import("../features/storage/StoragePage.tsx")).StoragePage);
const BackupPage = lazy(async () => (await import("../features/backup/BackupPage.tsx")).BackupPage);
const ExplorePage = lazy(async () => (await import("../features/people/SharedNotes.tsx")).ExplorePage);
const ProfilePage = lazy(async () => (await import("../features/people/SharedNotes.tsx")).ProfilePage);
const InboxPage = lazy(async () => (await import("../features/people/InboxPage.tsx")).InboxPage);
const AccountPage = lazy(async () => (await import("../features/account/AccountPage.tsx")).AccountPage);
const IntegrationsPage = lazy(async () => (await import("../features/account/IntegrationsPage.tsx")).IntegrationsPage);
const MembersPage = lazy(async () => (await import("../features/admin/MembersPage.tsx")).MembersPage);
const InstancePage = lazy(async () => (await import("../features/admin/InstancePage.tsx")).InstancePage);
const SyncPage = lazy(async () => (await import("../features/sync/SyncPage.tsx")).SyncPage);
const VaultPage = lazy(async () => (await import("../features/vault/VaultPage.tsx")).VaultPage);
const ScriptsPage = lazy(async () => (await import("../features/scripts/ScriptsPage.tsx")).ScriptsPage);
const InstallPage = lazy(async () => (await import("../features/safekeeping/InstallPage.tsx")).InstallPage);
const Callback = lazy(async () => (await import("../features/sign-in/Callback.tsx")).Callback);

/** The rarer screens, whose list the first one need not load, and the answer to any other address. */
export function OtherScreen({ path }: { path: string }) {
  const user = me.value;
  if (path === "/collection") return <SearchCollection />;
  if (path === "/settings/storage") return <StoragePage />;
  if (path === "/settings/backup") return <BackupPage />;
  if (path === "/explore") return <ExplorePage />;
  if (/^\/u\/[\w-]+$/.test(path)) return <ProfilePage username={path.slice("/u/".length)} />;
  if (!user || !instance.value) return null;
  if (path === "/inbox") return <InboxPage />;
  if (path === "/callback") return <Callback />;
  if (path === "/settings/install") return <InstallPage />;
  if (path === "/settings/sync") return <SyncPage />;
  if (path === "/settings/protected") return <VaultPage />;
  if (path === "/settings/scripts") return <ScriptsPage />;
  if (path === "/settings/account") return <AccountPage user={user} />;
  if (path === "/settings/integrations") return <IntegrationsPage user={user} />;
  if (path === "/settings/members" && isAdmin()) return <MembersPage />;
  if (path === "/settings/instance" && isAdmin()) return <InstancePage />;
  return (
    <Page title={t("Not found")}>
      <EmptyState icon={Compass} title={t("There is no such page")}>
        <a href="#/">{t("Go to your notes")}</a>
      </EmptyState>
    </Page>
  );
}
