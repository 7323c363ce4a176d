/** Writes a program of programs.ts, of one step and with small numbers, in plain ASP with one atom for each value. */
import { itemText } from "./programs.ts";

export function withAtomsForValues({ steps: [{ variables, rules, costs }], priorities }, showsValues) {
  const lines = variables.map(({ name, values }) => `{ value(${name},(${values.join(";")})) } = 1.`);

  /** The text of some terms over the values, and the body that binds those and requires the conditions. */
  const bind = (text, ...elements) => {
    const used = [...variables.entries()].filter(([, { name }]) => text.includes(name));
    const conditions = elements.flatMap(({ condition }) => condition.map((literal) => itemText(literal)));
    return [
      used.reduce((result, [i, { name }]) => result.replaceAll(name, `V${i}`), text),
      ["#true", ...used.map(([i, { name }]) => `value(${name},V${i})`), ...conditions].join(", "),
    ];
  };
  const weighted = (text, tuple, ...elements) => bind(`${text},${tuple}`, ...elements).join(" : ");

  /**
   * Defines an atom that is true exactly if a constraint holds. It is only ever used under `not`, so it founds nothing.
   */
  const define = ({ theory, elements, relation, right }) => {
    const atom = `holds(${lines.length})`;
    if (theory === "dom") {
      const rule = (it) => `${atom} :- ${bind(`${it.term.text} <= ${right.text} <= ${it.end.text}`, it).join(", ")}.`;
      lines.push(elements.map(rule).join(" "));
    } else if (relation) {
      const tuples = [...elements.map((it, i) => weighted(it.term.text, i, it)), weighted(`-(${right.text})`, -1)];
      lines.push(`${atom} :- #sum{ ${tuples.join("; ")} } ${relation} 0.`);
    } else {
      const startsBeforeEnd = (a, b) => `${a.term.text} < ${b.term.text} + ${b.length?.text ?? 1}`;
      const overlap = (...pair) =>
        bind(pair.flatMap((a) => pair.map((b) => startsBeforeEnd(a, b))).join(", "), ...pair);
      const pairs = elements.flatMap((a, i) => elements.slice(0, i).map((b) => overlap(a, b).join(", ")));
      lines.push(`${atom} :- not broken(${atom}). ${pairs.map((body) => `broken(${atom}) :- ${body}.`).join(" ")}`);
    }
    return atom;
  };
  const literal = (item) =>
    item.theory ? `${item.sign === "not " ? "not" : "not not"} ${define(item)}` : itemText(item);
  const bodyText = (body) => ["#true", ...body.map(literal)].join("; ");

  for (const { head, choice, body } of rules) {
    const [headText, extra] = head.theory
      ? ["", `; not ${define(head)}`]
      : [choice ? `{ ${head} }` : head.join("|"), ""];
    lines.push(`${headText} :- ${bodyText(body)}${extra}.`);
  }
  costs.forEach(({ theory, elements, weight, priority, body }, index) => {
    const tuples = elements?.map((it, i) => weighted(`(${it.term.text})@0`, `${index},${i}`, it));
    lines.push(
      theory ? `#${theory}{ ${tuples.join("; ")} }.` : `:~ ${bodyText(body)}. [${weight}@${priority},${index}]`,
    );
  });
  const atoms = new Set(rules.flatMap(({ head }) => head.theory ? [] : head));
  return [
    ...lines,
    ...priorities.map((priority) => `#minimize{ 0@${priority} }.`),
    ...Array.from(atoms, (atom) => `#show ${atom}/0.`),
    showsValues ? "#show value/2." : "",
  ].join("\n");
}
