import { isSmall, type TermId, type TermStore } from "./store.ts";

/** A string as ASP writes it. A raw carriage return would read back as a line break, so it is escaped too. */
export function quote(text: string): string {
  return `"${
    text.replace(/["\\\n\r]/g, (char) => char === "\n" ? "\\n" : char === "\r" ? "\\r" : "\\" + char)
  }"`;
}

/** What follows the last argument: a tuple of one keeps its comma. */
export function closer(name: string, arity: number): string {
  return name === "" && arity === 1 ? ",)" : ")";
}

/** Prints without recursion, because derived terms can be very deep. */
export function printTerm(terms: TermStore, root: TermId): string {
  let text = "";
  const pending: (TermId | string)[] = [root];
  for (let term = pending.pop(); term !== undefined; term = pending.pop()) {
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
