/** The names that a statement has, with the token of each. */
import { countWhile } from "../../base/mod.ts";
import { alternativesOf, scopesOf, visitTerms } from "../../lint/syntax.ts";
import type { Compound, Term } from "../../syntax/tree.ts";
import { isFact, type Token, type WrittenStatement } from "../reading/statements.ts";
import type { ProgramText, Span } from "../reading/text.ts";

/** `p` and `-p` are one predicate here. A constant is any symbol or function term, with or without a `#const`. */
export interface Name {
  readonly kind: "predicate" | "constant" | "variable";
  readonly name: string;
  /** Undefined for the table that a column refers to, whose arity only its own declaration gives. */
  readonly arity: number | undefined;
}

export interface Mention extends Name, Span {
  /** A constant in the head of a fact or a rule has the role of that head. */
  readonly role: "declaration" | "fact" | "rule" | "use";
  /** The arguments that it has here, if it has any. */
  readonly args?: readonly Term[];
}

export function keyOf({ kind, name, arity }: Name): string {
  return `${kind} ${name}/${arity}`;
}

export function signatureOf({ kind, name, arity }: Name): string {
  return kind === "predicate" || arity ? `${name}/${arity}` : name;
}

/** The index of the token that holds an offset, or else of the next one. */
export function tokenIndexAt(tokens: readonly Token[], offset: number): number {
  return countWhile(tokens, ({ end }) => end <= offset);
}

/** In the order of the text. The name of a pool such as `p(1; 2,3)` is mentioned once for each arity. */
export function mentionsIn(text: ProgramText, statement: WrittenStatement): Mention[] {
  const mentions = new Map<string, Mention>();
  for (const mention of [...declarationsIn(text, statement), ...compoundsIn(text, statement)]) {
    const key = `${mention.start} ${mention.arity}`;
    if (!mentions.has(key)) mentions.set(key, mention);
  }
  // The columns of a table and the paper's `Sum(…)` only look like variables.
  const variables = (statement.nodes[0]?.kind === "table" ? [] : statement.tokens)
    .filter((token) => token.type === "variable" && text.read(token) !== "_")
    .filter((token) => statement.tokens[tokenIndexAt(statement.tokens, token.end)]?.type !== "(")
    .map((token) => mentionOf(text, token, "variable", 0, "use"));
  return [...mentions.values(), ...variables].sort((one, other) => one.start - other.start);
}

function mentionOf(
  text: ProgramText,
  token: Token,
  kind: Name["kind"],
  arity: Name["arity"],
  role: Mention["role"],
): Mention {
  return { kind, name: text.read(token), arity, start: token.start, end: token.end, role };
}

/** The names that directives have outside of terms. */
function declarationsIn(text: ProgramText, { tokens, nodes: [node] }: WrittenStatement): Mention[] {
  const [first, ...others] = tokens.filter(({ type }) => type === "name");
  switch (node?.kind) {
    case "definition":
      return [mentionOf(text, first, "constant", 0, "declaration")];
    case "part":
      return others.map((token) => mentionOf(text, token, "constant", 0, "declaration"));
    case "declaration": {
      const role = node.name === "defined" ? "declaration" : "use";
      return first ? [mentionOf(text, first, "predicate", Number(text.read(tokens.at(-2)!)), role)] : [];
    }
    case "table": {
      const referred = tokens.filter(({ type }, i) => type === "name" && tokens[i + 1].type === ".");
      return [
        mentionOf(text, first, "predicate", node.columns.length, "declaration"),
        ...referred.map((token) => mentionOf(text, token, "predicate", undefined, "use")),
      ];
    }
    default:
      return [];
  }
}

/** The atoms come first, since each of them is also among the terms. */
function compoundsIn(text: ProgramText, statement: WrittenStatement): Mention[] {
  const { tokens, nodes, atoms, terms } = statement;
  const mentions: Mention[] = [];
  const add = ({ at, name, args }: Compound, kind: Name["kind"], role: Mention["role"], arity = args.length): void => {
    if (name === "") return;
    // A negated atom starts at its minus sign.
    let index = tokenIndexAt(tokens, at);
    while (index < tokens.length && tokens[index].type !== "name") index++;
    // A term may reach beyond the tokens of an unfinished statement.
    if (index < tokens.length) mentions.push({ ...mentionOf(text, tokens[index], kind, arity, role), args });
  };
  const scopes = nodes.flatMap((node) => node.kind === "rule" || node.kind === "directive" ? scopesOf(node) : []);
  const heads = new Set(scopes.flatMap(({ heads }) => heads.map(({ at }) => at)));
  for (const atom of atoms.flatMap(alternativesOf).filter((atom) => atom.kind === "compound")) {
    const role = !heads.has(atom.at) ? "use" : isFact(statement) ? "fact" : "rule";
    add(atom, "predicate", role);
    visitTerms(atom.args, (term) => term.kind === "compound" && add(term, "constant", role));
  }
  const showsVariables = tokens[0]?.type === "&" && tokens.length > 1 && text.read(tokens[1]) === "show";
  for (const term of terms) {
    // In `&show{ x/1 }`, the division is a signature.
    if (showsVariables && term.kind === "binary" && term.operator === "/" && term.args[0].kind === "compound") {
      const arity = tokens[tokenIndexAt(tokens, term.args[1].at)];
      add(term.args[0], "constant", "use", arity?.type === "number" ? Number(text.read(arity)) : 0);
    } else visitTerms([term], (part) => part.kind === "compound" && add(part, "constant", "use"));
  }
  return mentions;
}
