/**
 * Replaces each theory atom by an internal atom, so that the rest of the grounder sees plain statements.
 *
 * The internal atom has three arguments: what kind of theory atom it is, the global variables of its elements, and its
 * right side. In a head, the rule derives it. In a body, it is declared for each instance of the rest of the body, and
 * the table makes it a free choice. Each element becomes a rule for `#element(atom, tuple)`.
 */
import {
  type AtomLiteral,
  type BodyItem,
  compound,
  constant,
  type Directive,
  isAnonymous,
  isDisjunction,
  isTheoryAtom,
  isTheoryDirective,
  type Rule,
  type Term,
  termsOf,
  variable,
} from "../../syntax/tree.ts";
import { IMPOSED_PREFIX, THEORY_NAMES, THEORY_PREFIX } from "../../table/mod.ts";
import * as Sign from "../../term/sign.ts";
import { distinct, THEORY_ELEMENT, tupleOf, variablesIn } from "../clause.ts";
import type { Flattener } from "./flatten.ts";

export function withoutTheoryAtoms(statement: Rule | Directive, flatten: Flattener): (Rule | Directive)[] {
  const { at, body } = statement;
  const inHead = statement.kind === "rule" && isDisjunction(statement.head) && statement.head.find(isTheoryAtom);
  const globals = new Set(variablesIn(globalTerms(statement)).filter((it) => !isAnonymous(it)).map(({ name }) => name));
  const added: (Rule | Directive)[] = [];
  const replace = ({ at, sign, theory }: AtomLiteral, isInBody: boolean): AtomLiteral => {
    const { name, elements, guard } = theory!;
    const integer = (value: number) => constant(at, flatten.terms.integer(value));
    const kind = tupleOf(at, [THEORY_NAMES.indexOf(name), Number(isInBody), guard?.relation ?? 0, at].map(integer));
    const used = variablesIn(elements.flatMap(({ terms, condition }) => [...terms, ...condition.flatMap(termsOf)]));
    const key = tupleOf(at, distinct(used).filter(({ name }) => globals.has(name)));
    const predicate = flatten.uniqueName(isInBody || isTheoryDirective(theory!) ? THEORY_PREFIX : IMPOSED_PREFIX);
    const pattern = compound(at, predicate, [kind, key, variable(at, "#right")]);
    elements.forEach(({ terms, condition }, index) => {
      // As in clingcon, equal terms all count, unless the element spells out a tuple to tell them apart by.
      const named = distinct(variablesIn(condition.flatMap(termsOf))).filter((it) => !isAnonymous(it));
      const tuple = terms.length > 1 ? terms : [terms[0], integer(index), tupleOf(at, named)];
      const head = positive(compound(at, THEORY_ELEMENT, [pattern, tupleOf(at, tuple)]));
      added.push({ kind: "rule", at, head: [head], body: [{ ...positive(pattern), isDomain: true }, ...condition] });
    });
    return { kind: "atom", at, sign, atom: compound(at, predicate, [kind, key, guard?.term ?? integer(0)]) };
  };

  const rest = body.filter((item) => !isTheoryAtom(item));
  const plainBody = body.map((item) => {
    if (!isTheoryAtom(item)) return item;
    const literal = replace(item, true);
    added.push({ kind: "directive", at, name: "declare", terms: [literal.atom], body: rest });
    return literal;
  });
  const plain = { ...statement, body: plainBody, ...inHead && { head: [replace(inHead, false)] } };
  return [plain, ...added];
}

function positive(atom: Term): AtomLiteral {
  return { kind: "atom", at: atom.at, sign: Sign.Positive, atom };
}

/** The terms of a statement that stand outside all braces and conditions. */
function globalTerms(statement: Rule | Directive): Term[] {
  const outside = (item: BodyItem): readonly Term[] => {
    if (item.kind === "conditional") return [];
    if (item.kind === "aggregate") return item.guards.map(({ term }) => term);
    if (!isTheoryAtom(item)) return termsOf(item);
    return item.theory.guard ? [item.theory.guard.term] : [];
  };
  if (statement.kind === "directive") return [...statement.terms, ...statement.body.flatMap(outside)];
  return [statement.head, statement.body].flat().flatMap(outside);
}
