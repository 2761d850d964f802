import { afterAll, vi } from "vitest";

// A card preloads its lazy parts, and a module that is still loading when the environment is torn down fails.
afterAll(() => vi.dynamicImportSettled());
