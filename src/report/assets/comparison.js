// The page of `compare`: the policies beside the exact minima.

const exactly = (key) => (row) => ({ y: row[key] });
const bounded = (proved, lower, upper) => (row) => ({ y: row[proved] ?? row[upper], low: row[proved] ?? row[lower] });
const ratio = (over, under) => (row) => ({ y: row[over] != null && row[under] > 0 ? row[over] / row[under] : null });

const isLive = data.markets.some((row) => row.lookahead != null);

const COUNTS = {
  "Lazy Gale–Shapley": exactly("lazy"),
  ...(isLive && { Lookahead: exactly("lookahead") }),
  "Diligent minimum": bounded("diligent_minimum", "diligent_lower_bound", "diligent_size"),
  "Plain minimum": bounded("minimum", "lower_bound", "size"),
};

/** A count as a percentage of the interviews if everyone meets. */
const share = (count) => (row) => {
  const { y, low = y } = count(row);
  return y != null && row.possible ? { y: (100 * y) / row.possible, low: (100 * low) / row.possible } : {};
};

const PLOTS = [
  { title: "Interviews", y: { title: "interviews", log: true, whole: true, include: 0 }, measures: COUNTS },
  {
    title: "What the policy and diligence cost",
    y: { title: "ratio", include: 1 },
    measures: {
      "Lazy ÷ diligent minimum": ratio("lazy", "diligent_minimum"),
      ...(isLive && { "Lookahead ÷ diligent minimum": ratio("lookahead", "diligent_minimum") }),
      "Diligent ÷ plain minimum": ratio("diligent_minimum", "minimum"),
    },
  },
  {
    title: "Against interviewing everyone",
    y: { title: "% of the possible interviews", include: 0 },
    measures: Object.fromEntries(Object.entries(COUNTS).map(([name, count]) => [name, share(count)])),
  },
  {
    title: "Time",
    y: { title: "seconds", log: true, include: 0 },
    measures: {
      "Lazy Gale–Shapley": exactly("lazy_seconds"),
      "Diligent minimum": exactly("diligent_seconds"),
      "Plain minimum": exactly("minimum_seconds"),
    },
  },
];
if (isLive) {
  PLOTS.push({
    title: "Rounds, run live",
    y: { title: "rounds", whole: true, include: 0 },
    measures: { "Lazy Gale–Shapley": exactly("lazy_rounds"), Lookahead: exactly("lookahead_rounds") },
  });
}

/** The plots of some rows against their values of `key`. Numbers get a true axis, and are joined. */
function plots(heading, rows, key, title) {
  const numeric = rows.every((row) => typeof row[key] === "number");
  const ordered = numeric ? rows.toSorted((x, y) => x[key] - y[key]) : rows;
  const names = ordered.map((row) => String(row[key] ?? ""));
  const x = numeric ? { title, whole: rows.every((row) => Number.isInteger(row[key])) } : { title, names };
  const points = (measure) => ordered.map((row, index) => ({ x: numeric ? row[key] : index, name: names[index], ...measure(row) }));
  const figure = ({ measures, ...frame }) => {
    const series = Object.entries(measures).map(([name, measure]) => ({ name, points: points(measure) }));
    return plot({ ...frame, x, series, joined: numeric && "lines" });
  };
  return section(heading, columns(PLOTS.map(figure)));
}

function plotSections() {
  const { markets, means } = data;
  if (means.length < 2) return [plots("Each market", markets, "name", "market")];
  const { parameter } = means[0];
  const bySize = Map.groupBy(means, (mean) => mean.n);
  if (bySize.size === means.length) return [plots("Means over the seeds", means, "n", "size")];
  return [...bySize].map(([size, rows]) => plots(`Size ${size}: means over the seeds`, rows, "value", parameter));
}

function marketTable() {
  const written = ({ low, y }) => (low < y ? `${number(low)} to ${number(y)}` : y);
  return table(data.markets, [
    { name: "Market", words: true, value: (row) => row.name },
    ...Object.entries(COUNTS).map(([name, measure]) => ({ name, value: (row) => written(measure(row)) })),
    { name: "Everyone meets", value: (row) => row.possible },
    { name: "Guaranteed", value: (row) => (row.guaranteed_minimum ? "yes" : "no") },
  ], 25);
}

/** What an interrupt or a failure left out. */
function gaps() {
  const partial = data.means.filter((mean) => mean.missing_seeds > 0).map((mean) =>
    ` The mean at size ${mean.n}${mean.parameter ? ` and ${mean.parameter} ${mean.value}` : ""} is over ${mean.seeds} of ${mean.seeds + mean.missing_seeds} seeds.`);
  return (data.pending ? ` It was interrupted, with ${counted(data.pending, "market")} left untried.` : "") + partial.join("");
}

const howMany = (test) => data.markets.filter(test).length;
showPage(
  "Lazy Gale–Shapley beside the exact minima, as the file records them. An unproved minimum is a bar between its bounds, and has no ratio." + gaps(),
  {
    markets: data.markets.length,
    "with both minima proved": howMany((row) => row.minimum != null && row.diligent_minimum != null),
    "where the policy is minimal": howMany((row) => row.lazy === row.diligent_minimum),
    "where that is guaranteed": howMany((row) => row.guaranteed_minimum),
  },
  [...plotSections(), section("Interviews in each market", marketTable())],
);
