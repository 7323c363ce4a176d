/** `--csv`: predicates of the last answer as tables, on standard output or in files. */
import { programError } from "../core/base/errors.ts";
import { sourceOf } from "../core/control/answer_set.ts";
import type { ParsedProgram } from "../core/syntax/read.ts";
import { nearest } from "../core/term/spelling.ts";
import type { AnswerSet } from "../mod.ts";
import type { Solve } from "./answers.ts";
import { type Arguments, UsageError } from "./arguments.ts";
import { writeCsv } from "./data/csv_writer.ts";
import { wasRead, writeBytes } from "./files.ts";
import type { Totals } from "./results.ts";
import { print } from "./terminal.ts";

interface Request {
  readonly name: string;
  readonly arity?: number;
  readonly path?: string;
}

export class CsvOutput {
  readonly #requests: readonly Request[];
  #last: AnswerSet | undefined;

  constructor(args: Arguments) {
    this.#requests = args.all("csv").map((value) => {
      const [, name, arity, path] = /^(-?[_']*[a-z][\w']*)(?:\/(\d+))?(?:=(.+))?$/s.exec(value) ?? [];
      if (!name) throw new UsageError(`--csv takes NAME or NAME=FILE with a name in lower case, not "${value}"`);
      return { name, arity: arity === undefined ? undefined : Number(arity), path: path === "-" ? undefined : path };
    });
    if (new Set(this.#requests.map(({ path }) => path)).size < this.#requests.length) {
      throw new UsageError("each --csv needs a file of its own, as in --csv=NAME=FILE");
    }
  }

  get takesStandardOutput(): boolean {
    return this.#requests.some(({ path }) => path === undefined);
  }

  /** Throws before the search, so that no long run ends in an error that could have been known. */
  check({ statements, terms, sources, facts }: ParsedProgram): void {
    const all = statements.flatMap((statement) => statement.kind === "part" ? statement.statements : statement);
    const listed = all.filter((it) => it.kind === "declaration" && it.name === "show");
    const shown = all.flatMap((it) => {
      if (it.kind === "directive" && it.name === "show") return it.terms[0].kind === "compound" ? it.terms[0].name : "";
      return it.kind === "declaration" && it.name === "show" && it.functor ? terms.functorName(it.functor) : [];
    });
    for (const { name: signed, path } of this.#requests) {
      if (path !== undefined && wasRead(path)) throw new UsageError(`${path} is an input, and would be overwritten`);
      const name = signed.replace("-", "");
      const exists = sources.mentions(name) || facts.atoms.view().some((atom) => terms.name(atom) === name);
      if (exists && (listed.length === 0 || shown.includes(name) || shown.includes(""))) continue;
      const near = nearest(name, [...shown, ...terms.tables.keys()]);
      const hint = exists ? "add a #show for it" : near && `did you mean ${near}?`;
      throw programError(`--csv asks for ${name}, which the program does not ${exists ? "show" : "have"}`, {}, hint);
    }
  }

  /** A solver that keeps its last answer for `write`, even if nothing is printed. */
  keepingLast(solve: Solve): Solve {
    return async (options) => {
      const onAnswerSet = this.takesStandardOutput ? undefined : options.onAnswerSet;
      const result = await solve({ ...options, keep: "last", onAnswerSet });
      this.#last = result.answerSets.at(-1);
      return result;
    };
  }

  async write({ stopped }: Totals, note: (message: string) => void): Promise<void> {
    const answerSet = this.#last;
    if (answerSet === undefined && stopped) return;
    if (answerSet === undefined) {
      throw programError("there is no answer set, so no table is written", {}, "aspa explain says why");
    }
    const tables = sourceOf(answerSet)!.table.terms.tables;
    for (const { name, arity, path } of this.#requests) {
      const declared = tables.get(name);
      const width = arity ?? declared?.length;
      const atoms = answerSet.atoms.filter((atom) =>
        `${atom.negated ? "-" : ""}${atom.name}` === name && atom.arguments.length === (width ?? atom.arguments.length)
      );
      if (atoms.some((atom) => atom.arguments.length !== atoms[0].arguments.length || atom.arguments.length === 0)) {
        throw programError(`the atoms of ${name} make no one table`, {}, `name an arity, as in --csv=${name}/2`);
      }
      const columns = declared?.length === width ? declared : undefined;
      const { text, remark } = writeCsv(name, atoms, columns, /\.tsv$/i.test(path ?? "") ? "\t" : ",");
      if (remark) note(remark);
      if (!columns && atoms.length === 0) {
        note(`the answer shows no atom of ${name}, and no #table says what its columns are`);
      }
      if (path === undefined) print(text);
      else await writeBytes(path, new TextEncoder().encode(text));
    }
  }
}
