/** A product configurator on the kernel alone: no parser is shipped, and one solver serves all requests. */
import { type Control, Term } from "../../runtime.ts";

const LIMITS = { work: 1_000_000 };

/** `GET /configure?frame=racing&drive=belt` answers what is still possible, or why the choices conflict. */
export async function handle(request: Request, control: Control): Promise<Response> {
  const url = new URL(request.url);
  if (url.pathname !== "/configure") return Response.json({ error: "GET /configure?PART=OPTION&…" }, { status: 404 });
  const choices = [...url.searchParams];
  if (choices.length > 100 || !choices.flat().every((word) => /^(?!not$)[a-z]\w*$/.test(word))) {
    return Response.json({ error: "parts and options are names in lower case" }, { status: 400 });
  }
  const assume = choices.map(([part, option]) => [new Term("pick", [new Term(part), new Term(option)]), true] as const);

  const { answerSets: [possible], stopped } = await control.solve({ assume, enumMode: "brave", limits: LIMITS });
  if (stopped) return Response.json({ error: stopped.message }, { status: 422 });
  if (possible) return Response.json({ possible: optionsByPart(possible.atoms) });
  const { assumptions, rules } = (await control.conflict({ assume, limits: LIMITS }))!;
  const conflict = optionsByPart(assumptions.map(([atom]) => atom));
  return Response.json({ conflict, because: rules.map(({ origin }) => origin.text) }, { status: 409 });
}

function optionsByPart(picks: readonly Term[]): Record<string, string[]> {
  const options = new Map<string, string[]>();
  for (const { arguments: [part, option] } of picks) {
    options.set(`${part}`, [...options.get(`${part}`) ?? [], `${option}`]);
  }
  return Object.fromEntries(options);
}
