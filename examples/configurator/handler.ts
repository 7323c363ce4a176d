/** A product configurator on a compiled program: no grounder is shipped, and one control serves all requests. */
import { type Reasons, whyNot } from "../../plugins.ts";
import { type BoundedQueryOptions, type Control, LimitError, Term } from "../../runtime.ts";

/** The deadline of each call. The limit on work is for edge runtimes, whose clock stands still while code runs. */
const LIMITS = { seconds: 2, work: 5_000_000 };
const LONGEST_WAIT_DAYS = 365;

const USAGE = "GET /configure or /cheapest, with ?PART=OPTION&…&budget=EUROS&days=DAYS";

/**
 * `GET /configure?frame=racing&budget=1200&days=30` answers what is still possible, and `GET /cheapest?…` the cheapest
 * way to complete the choices. If nothing is possible, both say why.
 */
export async function handle(request: Request, control: Control, limits = LIMITS): Promise<Response> {
  const { pathname, searchParams } = new URL(request.url);
  const answer = pathname === "/configure" ? possibleOptions : pathname === "/cheapest" ? cheapest : undefined;
  if (answer === undefined) return Response.json({ error: USAGE }, { status: 404 });
  const asked = readQuestion(searchParams);
  if (asked === undefined) {
    const error = "parts and options are names in lower case, and budget and days are whole numbers";
    return Response.json({ error }, { status: 400 });
  }
  const question = { ...asked, limits };
  try {
    const found = await answer(control, question);
    if (found) return Response.json(found);
    return Response.json(describe((await whyNot(control, question))!), { status: 409 });
  } catch (error) {
    if (error instanceof LimitError) return Response.json({ error: error.message }, { status: 422 });
    throw error;
  }
}

/** Nothing if the query is malformed. */
function readQuestion(query: URLSearchParams): BoundedQueryOptions | undefined {
  const [budget, days] = [query.get("budget"), query.get("days")];
  const choices = [...query].filter(([name]) => name !== "budget" && name !== "days");
  if (choices.length > 100 || !choices.flat().every((word) => /^(?!not$)[a-z]\w*$/.test(word))) return undefined;
  if (![budget, days].every((number) => number === null || /^\d{1,9}$/.test(number))) return undefined;
  const atoms = choices.map(([part, option]) => new Term("pick", [new Term(part), new Term(option)]));
  if (days !== null) atoms.push(new Term("within", [Math.min(Number(days), LONGEST_WAIT_DAYS)]));
  return { assume: atoms.map((atom) => [atom, true] as const), bound: budget === null ? [] : [Number(budget)] };
}

/** An option that is undecided at the deadline should stay on offer. Asking again goes on where this call stopped. */
async function possibleOptions(control: Control, question: BoundedQueryOptions): Promise<object | undefined> {
  const { possible, undecided } = await control.options("pick", question);
  if (undecided.length > 0) return { possible: optionsByPart(possible), undecided: optionsByPart(undecided) };
  return possible.length > 0 ? { possible: optionsByPart(possible) } : undefined;
}

async function cheapest(control: Control, question: BoundedQueryOptions): Promise<object | undefined> {
  const { answerSets: [best], stopped } = await control.solve(question);
  if (stopped) throw stopped;
  return best && { options: Object.fromEntries(best.rows("pick")), euros: best.costs[0] };
}

/** `messages` are for the customer, and `because` is for whoever maintains the rules. */
function describe({ assumptions, rules, bound, nearestBound }: Reasons): object {
  const messages = rules.flatMap(({ message }) => message ?? []);
  if (bound) messages.push(`${bound} € is not enough${nearestBound ? `: it costs at least ${nearestBound} €` : ""}.`);
  return {
    conflict: optionsByPart(assumptions.map(([atom]) => atom).filter(({ name }) => name === "pick")),
    because: [...new Set(rules.map(({ origin }) => origin.text))],
    ...messages.length > 0 && { messages },
  };
}

function optionsByPart(picks: readonly Term[]): Record<string, string[]> {
  const options = new Map<string, string[]>();
  for (const { arguments: [part, option] } of picks) {
    options.set(`${part}`, [...options.get(`${part}`) ?? [], `${option}`]);
  }
  return Object.fromEntries(options);
}
