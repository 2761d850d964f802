import { act, cleanup, render, screen } from "@testing-library/preact";
import { expect, onTestFinished, test, vi } from "vitest";
import { syncStatus } from "../../src/api/host.ts";
import { SyncLine } from "../../src/features/sync/Indicator.tsx";

const announce = (status) =>
  act(() => {
    syncStatus.value = { pendingCount: 0, refusedCount: 0, conflictCount: 0, ...status };
  });
const wait = (time) => act(() => void vi.advanceTimersByTime(time));
const shown = () => screen.getByRole("link").textContent;

test("the indicator keeps still during short rounds, and shows all else at once", () => {
  vi.useFakeTimers();
  onTestFinished(() => {
    cleanup();
    vi.useRealTimers();
  });
  render(<SyncLine />);
  for (let round = 0; round < 5; round++) {
    announce({ state: "SYNCED" });
    announce({ state: "SYNCING", pendingCount: 1 });
    wait(900);
    expect(shown()).toBe("Synced");
  }
  announce({ state: "SYNCING", pendingCount: 2 });
  wait(1500);
  expect(shown()).toBe("2 waiting");

  announce({ state: "OFFLINE", pendingCount: 3 });
  announce({ state: "SYNCING", pendingCount: 3 });
  expect(shown()).toBe("Offline, 3 waiting");
  announce({ state: "SYNCED", conflictCount: 1 });
  expect(shown()).toBe("Sync needs attention");
  announce({ state: "ATTENTION", lockedCount: 1 });
  expect(shown()).toBe("Unlock to sync");
});
