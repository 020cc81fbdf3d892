//! Seeded markets and graphs of a middle size, and one way to solve either.

use itertools::iproduct;
use matchcert::generate::{Family, Instance, Recipe};
use matchcert::{
    Cost, Digraph, FasOptions, Market, Pair, SolveOptions, Status, Terms, feedback_arc_set, solve,
};
use rand::seq::{IndexedRandom, index};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::GOALS;

/// The stated limit on the total of all costs.
const LARGEST_TOTAL: u64 = 1_000_000_000_000;

pub enum Case {
    Graph(Digraph),
    Market(Box<Market>, Terms),
}

/// The bounds are on the cost if there is one, and otherwise on the size.
#[derive(Debug)]
pub struct Answer {
    pub status: Status,
    pub bounds: (u64, u64),
    /// Those of the direct model of a graph, if it was asked for.
    pub direct: Option<(u64, u64)>,
    /// What a proof counts besides the bounds.
    pub overhead: u64,
    pub warnings: Vec<String>,
}

impl Case {
    pub fn new(seed: u64) -> Self {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        match seed % 6 {
            0 | 1 => Self::Graph(weighted(multigraph(rng), rng)),
            2 => Self::Graph(circulant(rng)),
            _ => market(seed, rng),
        }
    }

    pub fn solve(&self, options: &SolveOptions, check: bool) -> Answer {
        let whole = |cost: Option<Cost>, size: usize| cost.map_or(size as u64, |cost| cost.to_f64() as u64);
        match self {
            Self::Graph(graph) => {
                let mut for_graph = FasOptions::default();
                (for_graph.solve, for_graph.check) = (options.clone(), check);
                let found = feedback_arc_set(graph, &for_graph).unwrap();
                Answer {
                    status: found.status,
                    bounds: (whole(found.cost_lower_bound, found.lower_bound), whole(found.cost, found.size)),
                    direct: found.check.map(|check| {
                        assert!(!check.disagrees(), "{check:?}");
                        let lower = whole(check.direct_cost_lower_bound, check.direct_lower_bound);
                        (lower, whole(check.direct_cost, check.direct_size))
                    }),
                    overhead: if found.weighted { 0 } else { (found.certificate_size - found.size) as u64 },
                    warnings: found.warnings,
                }
            }
            Self::Market(market, terms) => {
                let mut options = options.clone();
                options.terms = *terms;
                let found = solve(market, &options).unwrap();
                let bounds =
                    (whole(found.cost_lower_bound, found.lower_bound), whole(found.cost, found.size));
                Answer { status: found.status, bounds, direct: None, overhead: 0, warnings: found.warnings }
            }
        }
    }
}

/// Costs of one kind, or none: small, partly zero, huge and close, or far apart.
fn costs(count: usize, rng: &mut ChaCha8Rng) -> Option<Vec<Cost>> {
    let (kind, huge) = (rng.random_range(0..6), LARGEST_TOTAL / count as u64);
    let mut cost = || match kind {
        0 => rng.random_range(1..10),
        1 => rng.random_range(0..5),
        2 => huge - rng.random_range(0..4),
        _ => (huge >> (8 * rng.random_range(0..5))).max(3) - rng.random_range(0..3),
    };
    (kind < 4).then(|| (0..count).map(|_| cost().into()).collect())
}

fn weighted(graph: Digraph, rng: &mut ChaCha8Rng) -> Digraph {
    // A repeated arc counts twice against the limit, and a loop three times.
    let count = 3 * graph.arcs().len();
    match costs(count, rng) {
        Some(weights) => graph.with_weights(weights[..count / 3].to_vec()).unwrap(),
        None => graph,
    }
}

/// Loops, parallel arcs and opposite arcs all occur.
fn multigraph(rng: &mut ChaCha8Rng) -> Digraph {
    let vertices = rng.random_range(15..28);
    let arcs = vertices * rng.random_range(4..9);
    let mut vertex = || rng.random_range(0..vertices).to_string();
    (0..arcs).map(|_| (vertex(), vertex())).collect()
}

fn circulant(rng: &mut ChaCha8Rng) -> Digraph {
    let vertices = rng.random_range(15..21);
    let lengths = index::sample(rng, (vertices - 1) / 2, 4).into_iter().map(|index| index + 1);
    let steps: Vec<_> = lengths.map(|step| if rng.random() { step } else { vertices - step }).collect();
    iproduct!(0..vertices, steps)
        .map(|(tail, step)| (tail.to_string(), ((tail + step) % vertices).to_string()))
        .collect()
}

fn market(seed: u64, rng: &mut ChaCha8Rng) -> Case {
    use Family::*;
    let families = [VertexCover, IndependentTiers, DriftingTiers, Intervals, PartialOrders, Capacities];
    let family = *families.choose(rng).unwrap();
    let size = if family == VertexCover { rng.random_range(25..45) } else { rng.random_range(7..15) };
    let mut recipe = Recipe::new(family, size);
    recipe.seed = seed;
    match family {
        VertexCover => recipe.parameters.arcs = Some(size * rng.random_range(2..6)),
        Intervals | PartialOrders => {}
        _ => recipe.parameters.tier_size = Some(rng.random_range(3..8)),
    }
    let Instance::Market(mut market) = recipe.make().unwrap() else { unreachable!() };
    let mut pairs = Vec::new();
    for employer in market.employers() {
        let listed = market.employer(employer).unwrap().truth.unwrap();
        pairs.extend(listed.into_iter().map(|applicant| Pair::new(employer, applicant)));
    }
    if let Some(costs) = costs(pairs.len(), rng) {
        *market = market.with_costs(pairs.into_iter().zip(costs)).unwrap();
    }
    let goal = *GOALS.choose(rng).unwrap();
    Case::Market(market, if rng.random_bool(0.3) { Terms::diligent(goal) } else { Terms::plain(goal) })
}
