// The page of `batch`: how much was proved in what time, and what is still open.

const { runs } = data;
const optionKeys = [...new Set(runs.flatMap((run) => Object.keys(run.options)))];
function setting({ options }, key) {
  if (!(key in options)) return "";
  return options[key] === true ? key : `${key} ${JSON.stringify(options[key]).replaceAll('"', "")}`;
}
// A graph has other options than a market, which is no reason to set it apart.
const kinds = [...Map.groupBy(runs, (run) => run.kind).values()];
const variedKeys = optionKeys.filter((key) => kinds.some((same) => same.some((run) => setting(run, key) !== setting(same[0], key))));

/** This run's values of the options that vary. */
const optionsOf = (run) => variedKeys.map((key) => setting(run, key)).filter(Boolean).join(", ") || "default options";
const withStatus = (status) => runs.filter((run) => run.status === status);

/** A series for each set of options. */
function byOptions(name, points) {
  return [...Map.groupBy(runs, optionsOf)].map(([options, group]) => ({ name: variedKeys.length ? options : name, points: points(group) }));
}

function provedPlot() {
  const points = (group) =>
    group
      .filter((run) => run.status === "optimal" && run.seconds != null)
      .sort((x, y) => x.seconds - y.seconds)
      .map((run, index) => ({ x: run.seconds, y: index + 1, name: run.input }));
  return plot({
    title: "Inputs proved optimal within a time",
    x: { title: "seconds for each input", log: true, include: 0 },
    y: { title: "inputs", whole: true, include: 0 },
    joined: "steps",
    series: byOptions("Proved optimal", points),
  });
}

// What a run minimises: its cost where it has one, and otherwise its size.
const upper = (run) => run.cost ?? run.size;
const lower = (run) => run.cost_lower_bound ?? run.lower_bound;
const priced = runs.some((run) => run.cost != null);
const measured = !priced ? "size" : runs.every((run) => run.size == null || run.cost != null) ? "cost" : "cost or size";
const heading = measured[0].toUpperCase() + measured.slice(1);

/** A value for each input that has an answer, the smallest answer first. */
function inputPlot(title, y, name, measure) {
  const answered = (group) => group.filter((run) => run.size != null);
  const inputs = [...new Set(answered(runs).sort((x, y) => upper(x) - upper(y)).map((run) => run.input))];
  const places = new Map(inputs.map((input, place) => [input, place]));
  const points = (group) => answered(group).map((run) => ({ x: places.get(run.input), name: run.input, ...measure(run) }));
  return plot({ title, x: { title: "input", names: inputs }, y, series: byOptions(name, points) });
}

const gap = (run) => (upper(run) == null || lower(run) == null ? null : upper(run) && (100 * (upper(run) - lower(run))) / upper(run));

showPage(
  "The best result for each input and options, as the file records it. A size counts interviews for a market, and arcs for a graph.",
  {
    results: runs.length,
    optimal: withStatus("optimal").length,
    feasible: withStatus("feasible").length,
    "over the bound": withStatus("exceeds-bound").length,
    errors: withStatus("error").length,
  },
  [
    section("Times and bounds", columns([
      provedPlot(),
      inputPlot(`${heading}, with a bar down to the lower bound`, { title: measured, log: true, whole: !priced, include: 0 }, heading,
        (run) => ({ y: upper(run), low: lower(run) ?? upper(run) })),
      runs.some(gap) && inputPlot("Gap between the bounds", { title: `% of the ${measured}`, include: 0 }, "Gap", (run) => ({ y: gap(run) })),
    ])),
    section("Each result", table(runs, [
      { name: "input", words: true, value: (run) => run.input },
      ...(variedKeys.length ? [{ name: "options", words: true, value: optionsOf }] : []),
      { name: "status", words: true, value: (run) => (run.error ? html("details", {}, html("summary", {}, run.status), run.error) : run.status) },
      { name: "size", value: (run) => run.size },
      { name: "lower bound", value: (run) => run.lower_bound },
      ...(priced ? [
        { name: "cost", value: (run) => exact(run.cost) },
        { name: "its lower bound", value: (run) => exact(run.cost_lower_bound) },
      ] : []),
      { name: "seconds", value: (run) => run.seconds },
    ], 25)),
  ],
);
