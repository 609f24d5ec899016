import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/global-setup.ts",
    // By default one core stays idle, and most tests wait for a process.
    maxWorkers: "100%",
    // Generous, as these only end a hang: many tests start processes, and machines are busy.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
