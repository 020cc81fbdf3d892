// The page of a market and its certificate.

function summary() {
  const { status, lower_bound: lower, cost_lower_bound: cheapest, guaranteed_minimum: guaranteed } = data.claims;
  const size = data.interviews.length;
  const checked =
    `Checked: ${data.diligent ? "a diligent certificate" : "a certificate"} that the matching of ` +
    `${counted(employers.length, "employer")} and ${counted(applicants.length, "applicant")} is ${data.goal}.`;
  const rival = data.diligent ? "diligent certificate" : "certificate";
  if (cheapest != null) {
    const claim = cheapest === data.cost ? `no ${rival} is cheaper` : `every ${rival} costs at least ${exact(cheapest)}`;
    return `${checked} Its file claims that ${claim}.`;
  }
  if (guaranteed || (lower == null ? status === "optimal" : lower === size)) {
    return `${checked} Its file claims that no ${rival} is smaller.`;
  }
  return lower == null ? checked : `${checked} Its file claims that every ${rival} has at least ${counted(lower, "interview")}.`;
}

/** For the market of a graph, whose claims count arcs. */
function graphSummary({ vertices, arcs, removed }) {
  const [lower, upper, better] =
    data.cost == null ? [data.claims.lower_bound, removed.length, "smaller"] : [data.claims.cost_lower_bound, data.cost, "lighter"];
  const checked = `Checked: removing ${number(removed.length)} of ${counted(arcs, "arc")} leaves no cycle among ${number(vertices)} vertices.`;
  if (lower == null) return checked;
  if (lower === upper) return `${checked} Its file claims that no such set is ${better}.`;
  return `${checked} Its file claims that no such set is ${better} than ${exact(lower)}.`;
}

function removedArcs({ removed }) {
  const ends = ["from", "to"].map((name, end) => ({ name, words: true, value: (arc) => arc[end] }));
  const below = note("Below is their certificate in the graph's market, where the interview of e_u and a_v removes the arc from u to v.");
  return section("The arcs to remove", table(removed, ends, 10), below);
}

function loadTable(agents, side, grid) {
  const bar = (agent) =>
    svg("svg", { width: 100, height: 10, "aria-hidden": true },
      svg("path", { class: "bar", d: box(0, 0, (100 * load(agent)) / heaviest[side], 10) }));
  const loads = agents.map(load);
  return html("div", {},
    html("h3", {}, side ? "Applicants" : "Employers"),
    note(`${number(total(loads) / agents.length)} on average, and at most ${number(largest(loads))}.`),
    table(byLoad(agents), [
      { name: "name", words: true, value: (agent) => html("button", { type: "button", click: () => grid.visit(agent) }, agent.name) },
      { name: "", value: bar },
      { name: "interviews", value: load },
      ...[...KINDS, "spared"].map((kind) => ({ name: kind, value: (agent) => agent[kind] })),
    ], 10));
}

function bounds() {
  const { progress } = data.claims;
  if (progress.length === 0) return note("There is no record of a search for this certificate. The JSON that solve writes has one.");
  const timed = progress.every((moment) => moment.seconds != null);
  const priced = data.cost != null;
  const [lower, upper, best] = priced ? ["cost_lower_bound", "cost", "Cheapest"] : ["lower_bound", "size", "Smallest"];
  const points = (key) => progress.map((moment, index) => ({ x: timed ? moment.seconds : index + 1, y: moment[key] }));
  const figure = plot({
    title: "As the certificate's file records them",
    x: timed ? { title: "seconds", log: true } : { title: "number of the improvement", whole: true },
    y: { title: priced ? "cost" : data.graph ? "arcs" : "interviews", whole: !priced },
    joined: "steps",
    series: [{ name: `${best} ${data.graph ? "set" : "certificate"} found`, points: points(upper) }, { name: "Lower bound", points: points(lower) }],
  });
  const latestFirst = table(progress.toReversed(), [
    ...(timed ? [{ name: "seconds", value: (moment) => moment.seconds.toFixed(4) }] : []),
    { name: "lower bound", value: (moment) => exact(moment[lower]) },
    { name: `${best.toLowerCase()} found`, value: (moment) => exact(moment[upper]) },
  ], 10);
  return columns([figure, html("div", {}, html("h3", {}, "The latest first"), latestFirst)]);
}

function marketSections() {
  if (pairs.length === 0) return [section("Who meets whom", note("Nobody lists anybody, so no interview is possible."))];
  const grid = new Grid();
  return [grid.element, section("Interviews for each agent", columns(sides.map((agents, side) => loadTable(agents, side, grid))))];
}

const ofKind = (kind) => total(employers.map((employer) => employer[kind]));
showPage(
  data.graph ? graphSummary(data.graph) : summary(),
  {
    ...(data.graph && { "arcs removed": data.graph.removed.length }),
    "possible interviews": pairs.length,
    "in the certificate": data.interviews.length,
    ...(data.cost != null && { cost: exact(data.cost) }),
    ...Object.fromEntries([...KINDS, "spared"].map((kind) => [kind, ofKind(kind)])),
    "matched pairs": data.matched.length,
  },
  [...(data.graph ? [removedArcs(data.graph)] : []), ...marketSections(), section("The two bounds over time", bounds())],
);
