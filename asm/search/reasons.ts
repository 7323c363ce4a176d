// One view of why a literal is true, whatever implied it: a run of false literals.
import { noSpan, resized, Slice } from "../memory";
import { BY_BINARY, BY_CLAUSE, BY_STORED, BY_TERNARY, Variable, variables } from "./assignment";
import { clauseAt } from "./clauses";
import { explainCounter } from "./counters";
import { storedReason } from "./stored_reasons";

/** The length of the last reason, or -1 if there was no room to build it. */
export let reasonSize = 0;
/** A stack of counters' reasons. It never moves while one is in use. */
let scratch = noSpan<i32>();
let scratchCapacity = 0;

export function resizeReasons(capacity: i32): void {
  scratch = resized(scratch, scratchCapacity = 4 * capacity + 16);
}

/** A counter's reason is built at `scratchTop`; at zero there is always room. */
export function reasonOf(index: i32, scratchTop: i32): Slice {
  const variable = variables[index];
  const kind = variable.reason & 3;
  if (kind == BY_BINARY) {
    reasonSize = variable.reason == BY_TERNARY ? 2 : 1;
    return changetype<Slice>(changetype<usize>(variable) + offsetof<Variable>("partner"));
  }
  if (kind == BY_CLAUSE) {
    const clause = clauseAt(variable.reason);
    reasonSize = clause.size - 1;
    return afterFirst(clause.literals);
  }
  if (kind == BY_STORED) {
    const record = storedReason(variable.reason);
    reasonSize = record[0];
    return afterFirst(record);
  }
  const hasRoom = scratchTop + variable.extra < scratchCapacity;
  const out = changetype<Slice>(scratch.address(hasRoom ? scratchTop : 0));
  reasonSize = hasRoom ? explainCounter(index, out) : -1;
  return out;
}

function afterFirst(slice: Slice): Slice {
  return changetype<Slice>(changetype<usize>(slice) + 4);
}
