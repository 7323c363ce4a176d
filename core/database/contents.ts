/** What a database holds: a parsed program, its facts, and the conclusions that are maintained from them. */
import { type Budget, cached, type Task } from "../base/mod.ts";
import type { Clause } from "../ground/clause.ts";
import { hintForUnknown } from "../ground/rewrite/lint.ts";
import { consistency, type Normalizer } from "../ground/rewrite/normalize.ts";
import { GroundState } from "../ground/state.ts";
import { addFacts, type Facts } from "../input/facts.ts";
import { normalizerFor, parse, type ProgramOptions, toClauses } from "../input/front_end.ts";
import { FactScanner } from "../syntax/facts.ts";
import type { Source } from "../syntax/read.ts";
import { isInternalName } from "../table/mod.ts";
import {
  loadTerm,
  NO_TERM,
  NOWHERE,
  type Position,
  printSignature,
  type Term,
  type TermId,
  type TermStore,
} from "../term/mod.ts";
import { AtomStore, GIVEN, WRITTEN } from "./atom_store.ts";
import { divide, type Division } from "./division.ts";
import { Maintainer, MAINTAINER_PATIENCE, type PATIENCE } from "./maintainer.ts";
import { predicatesIn } from "./open_part.ts";
import { VIOLATED } from "./plain_rules.ts";
import { References } from "./references.ts";

/** The part of the option `plugins` that serves databases. core/control/session.ts has the rest. */
export interface DatabasePlugins {
  loadMaintainer(): Promise<typeof Maintainer>;
}

/** The terms may grow by this many words, and by their own size, before the dead ones are worth collecting. */
const WORDS_WORTH_COLLECTING = 2 ** 18;
/** Stamps must stay well within 32 bits. */
const LAST_STAMP = 2 ** 29;

export class Contents {
  readonly atoms: AtomStore;
  readonly terms: TermStore;
  readonly maintainer: Maintainer;
  readonly #division: Division;
  readonly #normalizer: Normalizer;
  readonly #references: References;
  /** The predicates that the program or its first facts name, each with a place where it does. */
  readonly #known: Map<number, Position>;
  readonly #shown: Set<number | undefined>;
  #keys: FactScanner["keys"];
  #sizeAtStart = 0;

  private constructor(
    maintainer: Maintainer,
    division: Division,
    normalizer: Normalizer,
    known: Map<number, Position>,
  ) {
    const { atoms, atoms: { state: { program: { terms, facts, declarations } } } } = maintainer;
    this.atoms = atoms;
    this.maintainer = maintainer;
    this.#division = division;
    this.#normalizer = normalizer;
    this.terms = terms;
    this.#references = new References(atoms);
    this.#known = known;
    this.#shown = new Set(declarations.filter(({ name }) => name === "show").map(({ functor }) => functor));
    this.#keys = facts.keys;
  }

  /** `earlier` are the contents that these replace. */
  static async of(source: Source, options: ProgramOptions, budget: Budget, earlier?: Contents): Promise<Contents> {
    const parsed = await parse(source, options, budget);
    const { terms, facts, sources, reporter } = parsed;
    const incmode = parsed.statements.find(({ kind }) => kind === "incmode");
    if (incmode) throw reporter.fatal(incmode.at, "a database has no steps");
    const normalizer = normalizerFor(parsed, options, true);
    const normal = await toClauses(parsed, options, true, undefined, normalizer);
    const known = predicatesIn(terms, normal.clauses);
    for (const { functor, at } of normal.declarations) if (functor !== undefined) cached(known, functor, () => at);
    for (const fact of facts.atoms.view()) cached(known, terms.functorOf(fact), () => NOWHERE);
    // An atom and its classical negation exclude each other, even if facts give one of them only later.
    const exclusions = [...known].filter(([functor]) => functor & 1 && !isInternalName(terms.functorName(functor)))
      .map(([functor, at]) => consistency(terms, functor, at));
    const program = { ...normal, clauses: [...normal.clauses, ...exclusions] };

    const atoms = new AtomStore(new GroundState(program, { semantics: "fixpoint", prunes: true }));
    const patience = (options as { [MAINTAINER_PATIENCE]?: typeof PATIENCE })[MAINTAINER_PATIENCE];
    // Under the naive semantics an aggregate may support itself, which only a search can tell.
    const plugins = options.semantics === "naive" ? undefined : options.plugins as DatabasePlugins | undefined;
    const maintainer = new (await plugins?.loadMaintainer() ?? Maintainer)(atoms, patience);
    const division = await budget.run(divide(program, maintainer.adoptRecursion?.bind(maintainer)));
    await budget.run(maintainer.load(division));
    const contents = new Contents(maintainer, division, normalizer, known);
    const textEnd = sources.files.find(({ rowLines }) => rowLines)?.start ?? sources.size;
    // The program's own facts come first, and a fact that is both written and given cannot be removed.
    await budget.run(budget.each(facts.atoms.length, (i) => {
      const [fact, at] = [facts.atoms.items[i], facts.positions.items[i]];
      if (!atoms.isTrue(fact)) atoms.set(fact, at > NOWHERE && at < textEnd ? WRITTEN : GIVEN);
    }));
    await contents.#evaluate(maintainer.startOver());
    maintainer.commit();
    contents.#sizeAtStart = terms.size;
    if (earlier) contents.#keys = earlier.#keys;
    return contents;
  }

  /** Whether the terms that no true atom needs have become many. Only new contents can be without them. */
  get isWorn(): boolean {
    return this.terms.size > 2 * this.#sizeAtStart + WORDS_WORTH_COLLECTING || this.atoms.clock > LAST_STAMP;
  }

  /** The clauses whose conclusions are not maintained just now. */
  get openClauses(): readonly Clause[] {
    const { open, fragile } = this.#division;
    return this.maintainer.isSuspended ? [...open, ...fragile] : open;
  }

  /** The positions of the maintained constraints that do not hold. */
  get violated(): Position[] {
    const { atoms, terms } = this;
    return Array.from(atoms.atomsOf(terms.functor(VIOLATED, 1)), (atom) => terms.integerValue(terms.argument(atom, 0)));
  }

  isShown(functor: number): boolean {
    return this.#shown.size > 0 ? this.#shown.has(functor) : !isInternalName(this.terms.functorName(functor));
  }

  /** The facts that were given as data. */
  *facts(): Task<Term[]> {
    const { atoms, terms } = this;
    const [facts, built]: [Term[], Map<TermId, Term>] = [[], new Map()];
    for (const { rows } of atoms.state.relations.values()) {
      yield* atoms.state.budget.each(rows.length, (i) => {
        if (atoms.stampOf(rows.items[i]) === GIVEN) facts.push(loadTerm(terms, rows.items[i], built));
      });
    }
    return facts;
  }

  /**
   * Removes facts and then adds some, or else throws and changes nothing. Returns the shown terms that have changed.
   */
  async update(remove: Facts, add: Facts): Promise<{ added: TermId[]; removed: TermId[] }> {
    const { atoms, maintainer, atoms: { state: { budget, reporter } } } = this;
    const keys = new Map(this.#keys);
    budget.phase = "parsing";
    maintainer.purge();
    const [gone, added] = [await budget.run(this.#read(remove, keys)), await budget.run(this.#read(add, keys))];
    const kept = new Set(gone.length > 0 ? added : []);
    const removed = gone.filter((fact) => !kept.has(fact));
    for (const fact of removed) {
      if (!atoms.isTrue(fact) || atoms.stampOf(fact) === GIVEN) continue;
      const message = `an update cannot remove an atom of ${printSignature(this.terms, this.terms.functorOf(fact))} ` +
        "that the rules state or derive";
      reporter.alwaysNote(NOWHERE, message, "only what was passed as data can be removed");
    }
    try {
      await this.#evaluate(maintainer.update(removed, added));
      await budget.run(this.#references.check([...removed, ...added]));
    } catch (error) {
      maintainer.rollBack();
      throw error;
    }
    const changes = this.#shownChanges();
    this.#keys = keys;
    maintainer.commit();
    return changes;
  }

  async #evaluate(task: Task<void>): Promise<void> {
    const { state, state: { budget } } = this.atoms;
    budget.phase = "grounding";
    budget.audit = state.checkLimits.bind(state);
    await budget.run(task).finally(() => budget.audit = undefined);
  }

  /** Turns data into atoms, with the same checks and notes as for the first facts. */
  *#read(data: Facts, keys: FactScanner["keys"]): Task<TermId[]> {
    const normalizer = this.#normalizer;
    const { terms, atoms: { state: { program: base, reporter } } } = this;
    for (const [name, columns] of terms.tables) {
      if (!Object.hasOwn(data, name) || columns.every(({ type }) => type !== "row")) continue;
      throw new TypeError(`${name} has a column of type row, so an update must give its facts as whole atoms`);
    }
    const facts = Object.assign(new FactScanner(terms, base.sources), { keys });
    const program = { ...base, facts };
    // A reference may lead to any fact of the database, so those are checked after the update.
    yield* addFacts(program, { facts: data }, false);
    if (!facts.hasData) return [];
    normalizer.constants.substituteInFacts(facts);
    yield* normalizer.checkData(program, base.clauses);
    const atoms = [...facts.atoms.view()];
    for (const functor of new Set(atoms.map((atom) => terms.functorOf(atom)))) {
      if (this.#known.has(functor)) continue;
      const message = `the rules do not mention ${printSignature(terms, functor)}`;
      const hint = hintForUnknown(terms, functor, this.#known);
      // Nothing would keep an atom with classical negation apart from its opposite.
      if (functor & 1) throw reporter.fatal(NOWHERE, message, hint);
      reporter.alwaysNote(NOWHERE, message, hint);
    }
    return atoms;
  }

  /** A term is shown as an atom, or by a `#show` statement, or both. */
  #shownChanges(): { added: TermId[]; removed: TermId[] } {
    const { atoms, terms } = this;
    const show = terms.functor("#show", 1);
    const showsTerms = atoms.state.relation(show).rows.length > 0;
    const [added, removed]: TermId[][] = [[], []];
    let [lastFunctor, isShown] = [-1, false];
    for (const atom of atoms.touched.view()) {
      const [functor, isTrue] = [terms.functorOf(atom), atoms.isTrue(atom)];
      if (isTrue === atoms.wasTrue(atom)) continue;
      if (functor !== lastFunctor) isShown = this.isShown(lastFunctor = functor);
      if (!isShown && functor !== show) continue;
      const term = isShown ? atom : terms.argument(atom, 0);
      const isShownAtom = !isShown && terms.isCompound(term) && this.isShown(terms.functorOf(term));
      const twin = isShownAtom ? term : isShown && showsTerms ? terms.find(show, [atom], 1) : NO_TERM;
      // If both have changed in the same way, the atom speaks for the two.
      const [now, before] = twin ? [atoms.isTrue(twin), atoms.wasTrue(twin)] : [false, false];
      const isTwinSame = isShown && now === isTrue && before !== isTrue;
      if (isTwinSame || !(now || before)) (isTrue ? added : removed).push(term);
    }
    return { added, removed };
  }
}
