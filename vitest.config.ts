import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/global-setup.ts",
    // Generous, as these only end a hang: many tests start processes, and machines are busy.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
