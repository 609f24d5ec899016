import { setFlagsFromString } from "node:v8";

let isSet = false;

/** V8 lets a heap grow to four times what is in use before it collects. In a very large project, twice must do. */
export function collectSooner(): void {
  if (!isSet) setFlagsFromString("--heap-growing-percent=100");
  isSet = true;
}
