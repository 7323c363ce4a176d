import { diagnostic, LimitError } from "../base/errors.ts";
import { isSmall, type TermId, type TermStore } from "./store.ts";

/** A string as ASP writes it. A raw carriage return would read back as a line break, so it is escaped too. */
export function quote(text: string): string {
  return `"${text.replace(/["\\\n\r]/g, (char) => JSON.stringify(char).slice(1, -1))}"`;
}

/** What follows the last argument: a tuple of one keeps its comma. */
export function closer(name: string, arity: number): string {
  return name === "" && arity === 1 ? ",)" : ")";
}

/** Sharing lets a small program derive a term whose text is exponentially long, so a long one is measured first. */
const UNMEASURED_PARTS = 10_000;
const MOST_PARTS = 2 ** 24;

/** How many names and numbers the text of a term has. */
function countParts(terms: TermStore, root: TermId): number {
  const counts = new Map<TermId, number>();
  for (const pending = [root]; pending.length > 0;) {
    const term = pending[pending.length - 1];
    const args = terms.isCompound(term) ? terms.arguments(term) : [];
    const uncounted = args.filter((argument) => !counts.has(argument));
    if (uncounted.length > 0) uncounted.forEach((argument) => pending.push(argument));
    else counts.set(pending.pop()!, args.reduce((sum, argument) => sum + counts.get(argument)!, 1));
  }
  return counts.get(root)!;
}

/** Prints without recursion, because derived terms can be very deep. Refuses a term of more than `mostParts`. */
export function printTerm(terms: TermStore, root: TermId, mostParts = MOST_PARTS): string {
  let parts = 0;
  let text = "";
  const pending: (TermId | string)[] = [root];
  for (let term = pending.pop(); term !== undefined; term = pending.pop()) {
    if (++parts === UNMEASURED_PARTS && countParts(terms, root) > Math.min(mostParts, MOST_PARTS)) {
      throw new LimitError("memory", [diagnostic("error", "a term is too large to print", {}, "hide it with #show")]);
    }
    if (typeof term === "string") text += term;
    else if (isSmall(term) || terms.isInteger(term)) text += terms.integerValue(term);
    else if (terms.isString(term)) text += quote(terms.name(term));
    else {
      const name = terms.name(term);
      const arity = terms.arity(term);
      text += terms.isNegated(term) ? "-" + name : name;
      if (arity === 0 && name !== "") continue;
      text += "(";
      pending.push(closer(name, arity));
      for (let index = arity - 1; index >= 0; index--) {
        pending.push(terms.argument(term, index));
        if (index > 0) pending.push(",");
      }
    }
  }
  return text;
}

/** A predicate as `name/arity`. */
export function printSignature(terms: TermStore, functor: number): string {
  return `${functor & 1 ? "-" : ""}${terms.functorName(functor)}/${terms.functorArity(functor)}`;
}
