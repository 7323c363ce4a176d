/** The commands, their flags, and the help that is made from them. */
import type { Flag, Flags } from "./arguments.ts";
import { UNUSED_FLAGS } from "./clingo_flags.ts";

export const VERSION = "0.1.0";

export enum Status {
  Answered = 0,
  Error = 1,
  Usage = 2,
  Stopped = 3,
  NotAnAnswerSet = 4,
}

function clingos(flags: Flags): Flags {
  return Object.fromEntries(Object.entries(flags).map(([name, flag]) => [name, { ...flag, isClingos: true }]));
}

const COMMON: Flags = {
  ...clingos({
    "const": { short: "c", value: "NAME=TERM", help: "give a constant a value, overriding #const" },
    "warn": {
      short: "W",
      value: "none|all|no-KIND|error",
      help: "print no notes, all, or none of a kind; or make them errors",
    },
    "time-limit": { value: "SECONDS", help: "stop after this long (0: never)" },
  }),
  "facts": { value: "NAME=FILE", help: "read a table as facts of NAME; NAME.csv, NAME.tsv and FILE.json need no flag" },
  "functions": { value: "FILE", help: "a JavaScript or TypeScript module whose exports answer @f(X)" },
  "herbrand": { help: "let unsafe variables range over the program's constants" },
  "max-ground": { value: "N", help: "most ground atoms, rules and tuples" },
  "max-memory": { value: "BYTES", help: "most memory for the grounder, and for the solver" },
  "max-source": { value: "N", help: "most characters of source and data" },
  "max-nesting": { value: "N", help: "deepest written term" },
  "max-subset-sum": { value: "N", help: "most steps for one != on a recursive sum or average" },
  "max-expansion": { value: "N", help: "most items of an exponential construction" },
  "max-work": { value: "N", help: "most steps of work" },
  ...clingos({
    "help": { short: "h", value: "[N]", help: "print this help" },
    "version": { short: "v", help: "print the version" },
  }),
};

const SEMANTICS: Flags = {
  semantics: { value: "fixpoint|flp|naive", help: "the paper's (default), clingo's, or aggregates as negation" },
};
const WAYS_TO_GROUND: Flags = {
  numbers: { value: "auto|solve|ground", help: "whether sums and times that depend on choices are left to the solver" },
  constraints: { value: "auto|lazy|ground", help: "whether rules with very many instances are grounded in full" },
};
const JSON_OUTPUT: Flags = {
  json: { help: "print JSON" },
  outf: { value: "0|2", help: "2 is --json" },
};
const CANDIDATE: Flags = {
  "candidate": { value: "ATOMS", help: 'a set of atoms, such as "p(1) q", or pasted output of clingo' },
  "candidate-file": { value: "FILE", help: "the same from a file, or with - from standard input" },
};

export interface Command {
  readonly summary: string;
  /** What the usage line calls its arguments, if they are not just files. It is empty if it takes none. */
  readonly operand?: string;
  readonly flags: Flags;
}

function command(summary: string, ...groups: Flags[]): Command {
  return { summary, flags: Object.assign({}, ...groups, COMMON) };
}

export const COMMANDS = {
  solve: command(
    "find answer sets",
    clingos({
      "models": { short: "n", value: "N", help: "find at most N (0: all); a bare N does the same" },
      "opt-mode": {
        value: "opt|optN|enum|ignore",
        help: "find an optimum, all optima, any with its costs, or any; add a bound as in enum,5",
      },
      "opt-stop": { value: "COSTS", help: "stop optimising at an answer set that costs at most this" },
      gap: { value: "SHARE", help: "stop optimising within this share of the optimum, such as 0.01 or 1%" },
      "enum-mode": {
        short: "e",
        value: "brave|cautious|domRec",
        help: "find what holds in some answer set, or in all; or the minimal ones by #heuristic",
      },
      "dom-mod": { value: "true|false,show", help: "try the shown atoms true or false first; also all and opt" },
      "sign-def": { value: "pos|neg|rnd", help: "try atoms true, false or either first" },
      "rand-freq": { value: "SHARE", help: "make this share of decisions at random" },
      "project": { value: "[show|project]", help: "count answer sets as one if their #project or shown atoms agree" },
      "parallel-mode": { short: "t", value: "N", help: "search on up to N threads" },
      "seed": { value: "N", help: "vary the search" },
      "heuristic": { value: "Domain", help: "accepted for clingo's sake: #heuristic always applies" },
      "quiet": {
        short: "q",
        value: "[ATOMS,COSTS]",
        help: "print those of all answer sets (0), the last (1), or none (2)",
      },
      "verbose": { short: "V", value: "[N]", help: "with 0, print no headings and no summary" },
      "stats": { short: "s", value: "[N]", help: "print statistics" },
      "outf": { value: "0|1|2|3", help: "print text, the competition's format, JSON, or nothing" },
      "out-atomf": { value: "FORMAT", help: 'print each atom in a format such as "%s."' },
      "out-ifs": { value: "TEXT", help: "print this between atoms; \\n is a line break" },
      "show-preds": { value: "NAME/ARITY,...", help: "the same as a #show for each of these" },
      "out-hide-aux": { help: "leave out atoms that start with _" },
      "text": { help: "print the ground program instead" },
      "mode": { value: "clingo|gringo|clasp", help: "with gringo, print aspif instead; with clasp, read only aspif" },
      "output": { short: "o", value: "text|intermediate", help: "the same as --text, or as --mode=gringo" },
      "file": { short: "f", value: "FILE" },
      "pre": { value: "[aspif]", help: "the same as --mode=gringo" },
    }),
    UNUSED_FLAGS,
    {
      "minimize-variable": { value: "TERM[,BOUND]", help: "the same as &minimize{ TERM }, which is at most BOUND" },
      "best": { value: "K", help: "find the K answer sets of least cost, best first" },
      "sample": { help: "start over at random for each answer set, so that they differ widely" },
      "shard": { value: "I/N", help: "search only the I-th of N parts; aspa merge combines their JSON" },
      "json": JSON_OUTPUT.json,
      "csv": { value: "NAME[=FILE]", help: "write that predicate of the last answer as a table" },
      "clingo-exit-codes": { help: "exit with 10 (satisfiable), 20 (unsatisfiable) or 30 (search complete)" },
    },
    SEMANTICS,
    WAYS_TO_GROUND,
  ),
  ground: command(
    "print the ground program",
    {
      profile: { help: "instead, print the instances and the time of each rule" },
    },
    SEMANTICS,
    WAYS_TO_GROUND,
  ),
  lint: command("print all notes on likely mistakes, without solving"),
  test: {
    summary: "run the tests in the files *.test.lp and *_test.lp under a folder",
    operand: "FOLDER|FILE",
    flags: {
      "filter": { value: "TEXT|/PATTERN/", help: "run only the tests whose names contain or match this" },
      "fail-fast": { help: "stop at the first test that fails" },
      "no-coverage": { help: "do not look for the constraints that no test needs" },
      "thorough": { help: "take any time to find those, and to explain a failure" },
      ...SEMANTICS,
      ...WAYS_TO_GROUND,
      ...COMMON,
      "time-limit": { ...COMMON["time-limit"], help: "stop each test after this long (0: never)" },
    },
  },
  fmt: {
    summary: "format programs in place, or with - from standard input to standard output",
    operand: "FOLDER|FILE",
    flags: {
      "check": { help: "change nothing; list the files that are not formatted, and exit with 1 if there is any" },
      "help": COMMON.help,
      "version": COMMON.version,
    },
  },
  lsp: {
    summary: "serve an editor as a language server, on standard input and output",
    operand: "",
    flags: {
      // Editors pass these unasked.
      "stdio": {},
      "clientProcessId": { value: "N" },
      "help": COMMON.help,
      "version": COMMON.version,
    },
  },
  types: command("print TypeScript types for the declared tables"),
  check: command(
    "is a candidate an answer set? Print the stages of K",
    CANDIDATE,
    {
      "candidate-file": {
        value: "FILE",
        help: "the same from a file or standard input (-), or a table: NAME.csv, NAME=FILE",
      },
    },
    SEMANTICS,
    WAYS_TO_GROUND,
    JSON_OUTPUT,
  ),
  explain: command(
    "why is an atom true or false, or why is there no answer set?",
    {
      atom: { value: "ATOM", help: "the atom to explain" },
      format: { value: "tree|json|dot|mermaid", help: "text (default), JSON, Graphviz or Mermaid" },
      blame: { value: "PREDICATES", help: "blame only the facts of these, such as off/2,budget" },
      repairs: { value: "N", help: "look for N repairs (default 4)" },
      full: { help: "list everything, instead of what fits a screen" },
      thorough: { help: "take any time for a minimal reason and the smallest repairs" },
    },
    CANDIDATE,
    WAYS_TO_GROUND,
    JSON_OUTPUT,
  ),
  solutions: command("list the solutions of an aggregate", {
    aggregate: { value: "TEXT", help: 'the aggregate, such as "#sum{ X : p(X) } > 6"' },
    minimal: { help: "list only the minimal ones" },
    positive: { value: "ATOMS", help: "test the pair with this S1 instead" },
    negative: { value: "ATOMS", help: "test the pair with this S2 instead" },
  }, JSON_OUTPUT),
  unfold: command("print the unfolding of the program for a candidate", CANDIDATE),
  translate: command("print a program for which clingo finds aspa's answer sets", {
    method: { value: "weights|solutions", help: "weight rules (default), or one rule per solution" },
    format: { value: "text|aspif", help: "text for clingo (default), or aspif for clasp" },
  }),
  wellfounded: command("print the well-founded model", {
    true: { value: "ATOMS", help: "instead, apply the three-valued operator once, with these atoms true" },
    undefined: { value: "ATOMS", help: "the same, with these atoms undefined" },
  }, JSON_OUTPUT),
  compare: command(
    "judge candidates under the three semantics",
    { models: { short: "n", value: "N", help: "list at most N candidates (default 100; 0: all)" } },
    CANDIDATE,
    JSON_OUTPUT,
  ),
  compile: command(
    "store the rule tables as bytes",
    {
      output: { short: "o", value: "FILE", help: "where to write them" },
    },
    SEMANTICS,
    WAYS_TO_GROUND,
  ),
  merge: {
    summary: "combine the JSON of all shards into one result",
    flags: {
      "json": { help: "print JSON, as it does anyway" },
      "outf": { value: "2", help: "the same" },
      "time-limit": COMMON["time-limit"],
      "help": COMMON.help,
      "version": COMMON.version,
    },
  },
} satisfies Record<string, Command>;

export type CommandName = keyof typeof COMMANDS;

export function isCommand(word: string | undefined): word is CommandName {
  return word !== undefined && Object.hasOwn(COMMANDS, word);
}

export function generalHelp(): string {
  const lines = Object.entries(COMMANDS).map(([name, { summary }]) => `  ${name.padEnd(13)}${summary}`);
  return `Usage: aspa [COMMAND] [OPTION]... [FILE]...

${lines.join("\n")}

Without a command it solves, and takes clingo's flags.
Files are read in order; none, or -, is standard input. For a command's options: aspa COMMAND --help
`;
}

export function commandHelp(name: CommandName): string {
  const { summary, operand = "FILE", flags }: Command = COMMANDS[name];
  const documented = Object.entries<Flag>(flags).filter(([, { help }]) => help);
  const lines = documented.map(([flag, { short, value, help }]) => {
    const tail = value?.replace(/^\[?/, "$&=") ?? "";
    return `  ${short ? `-${short},` : "   "} ${`--${flag}${tail}`.padEnd(32)} ${help}`;
  });
  return `Usage: aspa ${name} [OPTION]...${operand && ` [${operand}]...`}\n${summary}\n\n${lines.join("\n")}\n`;
}
