import { expect, test } from "vitest";
import { findRbsGem } from "../../bench/support/rbs-gem.js";
import { findRuby, lacks } from "../support/rubies.js";
import { roundTrip } from "./round-trip.js";

test.skipIf(lacks(findRuby("3.4"), "Ruby 3.4"))(
  "the rbs gem survives import and build",
  { timeout: 300_000 },
  async () => {
    const result = await roundTrip(findRbsGem());
    expect(result).toMatchObject({ changed: [], complaints: "" });
    // The only change that callers may see is a `nil` for a parameter whose default it is.
    for (const change of result.retyped) {
      const [before, after] = change.replace(/^\S+ /, "").split(" became ");
      expect(after.replace(/\?(?=[,)])/g, ""), change).toBe(before.replace(/\?(?=[,)])/g, ""));
    }
    expect(result.signed).toBeGreaterThan(1000);
    expect(result.leftInSignatures.length / result.signed).toBeLessThanOrEqual(0.05);
    expect(result.errorsAfter.length).toBeLessThanOrEqual(result.errorsBefore.length);
  },
);
