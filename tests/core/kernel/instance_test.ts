import { deepStrictEqual as equal, notStrictEqual, strictEqual } from "node:assert";
import { resolveLimits } from "../../../core/base/limits.ts";
import { KernelSetup } from "../../../core/kernel/instance.ts";

Deno.test("an instance that is passed on serves one more user, with nothing left of the last", () => {
  const setup = new KernelSetup(resolveLimits());
  const first = setup.instantiate();
  const block = first.allocate(5_000_000);
  new Uint8Array(first.memory.buffer, block, 5_000_000).fill(7);
  setup.passOn(first);

  const second = setup.instantiate();
  strictEqual(second, first);
  equal(second.allocate(5_000_000), block);
  equal(new Uint8Array(second.memory.buffer, block, 5_000_000).some(Boolean), false);
  notStrictEqual(setup.instantiate(), first);
});
