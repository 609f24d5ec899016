import type { LockedGems } from "../../framework.js";

/** Methods of popular gems that are one letter from some other name, and would pass for slips where the gem is absent. */
const LOOKALIKES: Readonly<Record<string, string>> = {
  addressable: "unencode",
  capybara: "hover",
  devise: "timedout?",
  mini_magick: "extent quality shave splice strokewidth",
  pundit: "authorize",
  redis: `bitcount blmove blpop brpop getbit getrange lpushx rpushx zcard zmscore flushall hexists hkeys hscan lindex linsert lmove lpop lpush lrange pexpire psubscribe punsubscribe
    randomkey rpush scard sdiff setbit setrange smembers smove sscan sunion xgroup xinfo xpending xrange xread zcount
    zdiff zrange zscan zscore zunion`,
  "ruby-vips": "black",
  stripe: "charges",
};

/** Without a lock file, any of them may be there. */
export function namesOfGems(locked: LockedGems): string[] {
  return Object.entries(LOOKALIKES).flatMap(([gem, names]) =>
    locked.size === 0 || locked.has(gem) ? names.split(/\s+/) : [],
  );
}
