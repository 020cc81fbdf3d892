// The market as linked objects, and the words for each part of it.

const [employers, applicants] = ["employer", "applicant"].map((noun, side) =>
  data[`${noun}s`].map((name, id) => ({ name, noun, side, id, pairs: [], held: 0, forced: 0, chosen: 0, spared: 0, partners: [] })));
const sides = [employers, applicants];

const pairs = data.pairs.map(([employer, applicant], index) =>
  ({ ends: [employers[employer], applicants[applicant]], kind: "spared", matched: false, without: null, cost: data.costs?.[index] }));
for (const index of data.matched) pairs[index].matched = true;
for (const { pair, held, forced, without } of data.interviews) {
  Object.assign(pairs[pair], { kind: held ? "held" : forced ? "forced" : "chosen", without });
}
for (const pair of pairs) {
  for (const agent of pair.ends) {
    agent.pairs.push(pair);
    agent[pair.kind] += 1;
    if (pair.matched) agent.partners.push(opposite(pair, agent));
  }
}

/** The kinds of interview in the certificate. Most markets have none that are held already. */
const KINDS = [...(data.interviews.some(({ held }) => held) ? ["held"] : []), "forced", "chosen"];

function opposite(pair, agent) {
  return pair.ends[1 - agent.side];
}

const isInterview = (pair) => pair.kind !== "spared";
const load = (agent) => agent.held + agent.forced + agent.chosen;
const heaviest = sides.map((agents) => Math.max(1, largest(agents.map(load))));
const pairOf = (employer, applicant) => applicant.pairs.find((pair) => pair.ends[0] === employer);
const namedBy = (pair) => (pair?.without?.pairs ?? []).map((index) => pairs[index]);
const sortedBy = (items, key) => items.toSorted((x, y) => key(x) - key(y));
const byLoad = (agents) => sortedBy(agents, (agent) => -load(agent));

/** Ways to order one side. By match, the matching runs down the diagonal. */
const ORDERS = {
  "by match": (agents) =>
    sortedBy(agents, ({ side, id, partners }) => (partners.length === 0 ? employers.length : side ? partners[0].id : id)),
  "by load": byLoad,
  "chosen first": (agents) => sortedBy(agents, (agent) => -agent.chosen),
  "as in the file": (agents) => agents,
};

/** Moves an agent's candidates to the front of their side: partners, then interviews, then the rest. */
function gathered(others, agent) {
  const rank = (pair) => (pair.matched ? 0 : isInterview(pair) ? 1 : 2);
  const ranks = new Map(agent.pairs.map((pair) => [opposite(pair, agent), rank(pair)]));
  return sortedBy(others, (other) => ranks.get(other) ?? 3);
}

/** The agents whose names contain `text`, the closest first. "applicant 7" looks at one side. */
function agentsNamed(text) {
  const wanted = text.trim().toLowerCase();
  const distance = (agent) => {
    const name = agent.name.toLowerCase();
    if (agent.name === text) return 0;
    if (name === wanted || `${agent.noun} ${name}` === wanted) return 1;
    return name.startsWith(wanted) ? 2 : name.includes(wanted) ? 3 : Infinity;
  };
  return sortedBy(sides.flat().filter((agent) => distance(agent) < Infinity), distance);
}

function reasonFor({ kind, matched, without }) {
  if (kind === "spared") return matched ? "The certificate proves this match without an interview." : "The certificate does without this interview.";
  if (kind === "held") return "This interview has been held already, so it costs nothing.";
  if (without.verdict === "fails") return `Without this interview, ${without.flaw}.`;
  if (without.verdict === "holds") return "Without this interview nothing changes, so it can be dropped.";
  return "Without this interview no pair could block. To search for a cycle too, make the report with --all-reasons.";
}

/** A heading and a sentence. */
function describeCell(employer, applicant) {
  const pair = pairOf(employer, applicant);
  const names = `Employer ${employer.name} and applicant ${applicant.name}`;
  if (!pair) return [`${names}: no possible interview`, "Neither lists the other."];
  const cost = pair.cost == null || pair.kind === "held" ? "" : `, at a cost of ${exact(pair.cost)}`;
  return [`${names}: ${pair.matched ? "matched, " : ""}${pair.kind}${cost}`, reasonFor(pair)];
}

function describeAgent(agent) {
  const { partners } = agent;
  const kinds = new Intl.ListFormat("en-GB").format(KINDS.map((kind) => `${number(agent[kind])} ${kind}`));
  const match = partners.length === 1 ? partners[0].name : partners.length ? counted(partners.length, "applicant") : "nobody";
  return [
    `${agent.side ? "Applicant" : "Employer"} ${agent.name}`,
    `${counted(load(agent), "interview")} of ${number(agent.pairs.length)} possible: ` +
      `${kinds}. Matched to ${match}.`,
  ];
}
