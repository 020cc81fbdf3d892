//! Every constant that trades time for quality, by the module that uses it. No answer's truth depends on any of them.

pub mod portfolio {
    use std::time::Duration;

    use crate::search::worker::{TURN, Ticks};

    /// Beyond this the search tree's one queue is the bottleneck.
    pub const MOST_THREADS: usize = 64;
    /// How long a thread sleeps when all its workers are idle: a fraction of another thread's turn.
    pub const NAP: Duration = Duration::from_micros(100);
    /// Room for a best-first tree that lasts for minutes, and still little for any machine.
    pub const NODE_BYTES: usize = 400 << 20;
    /// A good incumbent makes its tree much smaller, and row weighting finds one at once.
    pub const COVERS_DELAY: Delay = Delay { fixed: 4 * TURN, per_item: 0 };
    /// Exchanges and insertions refine what the quicker searches have found, and a small part is closed before they could help.
    pub const REFINING_DELAY: Delay = Delay { fixed: 60 * TURN, per_item: 0 };
    /// Most parts are closed by the tree in less time than loading a SAT solver takes.
    pub const SAT_DELAY: Delay = Delay { fixed: 80 * TURN, per_item: TURN / 250 };
    /// A neighbourhood is worth solving once the quicker searches have had a good incumbent for a while.
    pub const NEIGHBOURHOOD_DELAY: Delay = Delay { fixed: 1000 * TURN, per_item: 0 };
    /// A simplex takes long turns, which hold up its whole thread, so it waits for seconds.
    pub const ILP_DELAY: Delay = Delay { fixed: 4000 * TURN, per_item: 2 * TURN };
    /// An offer takes a pass over the part, so a turn of local search lasts at least this long for each item.
    pub const TURN_PER_ITEM: Ticks = 30;

    /// How long the methods ahead of one on its thread run before it starts.
    pub struct Delay {
        pub fixed: Ticks,
        /// For each gate, wire, node and arc of the part.
        pub per_item: Ticks,
    }

    pub const AT_ONCE: Delay = Delay { fixed: 0, per_item: 0 };
}

pub mod first_bound {
    use std::time::Duration;

    /// It runs after the time limit, so it must be brief.
    pub const TIME: Duration = Duration::from_millis(150);
    /// A cycle that more paths or gates hide is long, and adds little for the costs that it uses up.
    pub const MOST_PATHS: usize = 64;
    pub const MOST_GATES: usize = 256;
}

pub mod tree {
    use crate::search::worker::Ticks;

    /// A relaxation that takes longer than this to sweep gives a tree too few nodes to matter much, so the
    /// tree then leaves more of its thread to the other methods.
    pub const LONG_SWEEP: f64 = 60_000.0;
    /// So it does while the gap is more typical costs than this, which local search narrows sooner.
    pub const WIDE_GAP: f64 = 8.0;
    pub const LEAST_SHARE: f64 = 0.1;
    /// A solver that works without the tree spends no longer than this on the root's rows.
    pub const ROOT_WORK: Ticks = 200_000_000;
}

pub mod cutting {
    /// The sweeps between two looks at the estimate, and how many such batches a round has.
    pub const SWEEPS_AT_A_TIME: usize = 15;
    pub const LEAST_BATCHES: usize = 2;
    pub const MOST_BATCHES: usize = 10;
    /// A larger pool takes longer to look through than separating does.
    pub const POOL_SIZE: usize = 3000;
    pub const LEAST_VIOLATION_IN_POOL: f32 = 0.05;
    /// The root sheds its idle rows once in this many rounds.
    pub const SHEDDING_PERIOD: usize = 3;
    /// Zero-half cuts begin when the plain rows close less than this share of the gap.
    pub const PLAIN_ROWS_GAIN: f32 = 0.3;
    /// A gap counts as at least this share of a typical cost, or any gain on a tiny one would look large.
    pub const LEAST_GAP: f32 = 0.1;
    /// At the root it counts as at most this many. No tree closes a wider one, so the root should go on.
    pub const WIDEST_ROOT_GAP: f32 = 20.0;
    /// The root sweeps for this share of the time that its rows took to find, up to this many batches.
    pub const SWEEPING_SHARE: f32 = 0.3;
    pub const MOST_ROOT_BATCHES: usize = 40;
    /// A round takes a few cuts, and one more for this many variables; more only slow the sweeps.
    pub const LEAST_CUTS: usize = 5;
    pub const VARIABLES_PER_CUT: usize = 5;
    /// An estimate must pass the goal by this much to survive the rounding of the multipliers.
    pub const ROUNDING_MARGIN: f32 = 0.001;
    /// In one round, which must stay short enough to be stopped.
    pub const MOST_WALKS: usize = 4000;
    pub const AT_THE_ROOT: Effort = Effort { rounds: 5, least_gain: 0.03, walks: 0.5, thoroughness: 1.0 };
    /// A small tree closes a gap of fewer typical costs than this sooner than more cuts would.
    pub const NARROW_GAP: f32 = 5.0;
    pub const NEAR_THE_END: Effort = Effort { rounds: 3, walks: 0.15, ..AT_THE_ROOT };
    pub const IN_THE_TREE: Effort = Effort { rounds: 1, least_gain: 0.3, walks: 0.1, thoroughness: 0.05 };

    /// How hard to work on a node.
    #[derive(Clone, Copy)]
    pub struct Effort {
        /// It goes on while this many rounds close this share of the gap.
        pub rounds: usize,
        pub least_gain: f32,
        /// Searches for a zero-half cut, for each row.
        pub walks: f32,
        /// The share of its budget that the search for cycles gets.
        pub thoroughness: f32,
    }
}

pub mod relaxation {
    use crate::problem::Cost;

    /// Larger steps bring the bound nearer to the optimum, and smaller ones the point.
    pub const STEP: f32 = 1.7;
    /// A row with no multiplier and more slack than this is left out of a snapshot.
    pub const MOST_SLACK: f32 = 0.25;
    /// A gap this many times below the dearest cost may be only a rounding error.
    pub const PRECISION: Cost = 10_000;
}

pub mod refining {
    /// Enough for a correction to converge, since it starts next to the optimum.
    pub const SWEEPS: usize = 120;
    /// A multiplier or a reduced cost counts as at most this many gaps, which no correction comes near.
    pub const REACH: f32 = 30.0;
}

pub mod dual {
    use crate::search::worker::Ticks;

    /// The multipliers are improved in batches, until the bound is this near the value in typical costs.
    pub const SWEEPS_AT_A_TIME: usize = 100;
    pub const MOST_BATCHES: usize = 15;
    pub const CLOSE_ENOUGH: f32 = 0.01;
    /// A huge relaxation gets shorter batches, so that it can still be stopped in time.
    pub const LONGEST_BATCH: Ticks = 200_000_000;
}

pub mod branching {
    use crate::search::worker::Ticks;

    /// A variable is pinned in a lane by a push of this many times its range, which is a change in its cost.
    pub const PIN: f32 = 200.0;
    /// Enough to rank the candidates, though not to converge.
    pub const SWEEPS: usize = 45;
    /// A huge relaxation gets fewer sweeps, so that the search can still be stopped in time.
    pub const LONGEST_TRIAL: Ticks = 20_000_000;
    /// A gain counts as at least this share of a typical cost, so that a product still tells the other gain.
    pub const LEAST_GAIN: f32 = 0.01;
    /// A variable counts as moved at least this far, since a tiny move gives a wild pseudocost.
    pub const LEAST_MOVE: f32 = 0.05;
    /// The weight of the latest trial in a variable's own pseudocost, and in the mean of all.
    pub const OWN_RECENCY: f32 = 0.3;
    pub const MEAN_RECENCY: f32 = 0.02;
}

pub mod diving {
    use std::ops::Range;

    use crate::search::worker::Ticks;

    /// Values outside this range count as whole.
    pub const FRACTIONAL: Range<f32> = 0.1..0.9;
    /// A dive ends once the estimate is this close to the cutoff, since a better solution is 1 below it.
    pub const HOPELESS_GAP: f32 = 0.8;
    /// Each step fixes one more variable for this many fractional ones, and for this many in all, so that
    /// a dive on a large problem has a bounded number of steps.
    pub const FRACTIONAL_PER_FIXING: usize = 150;
    pub const VARIABLES_PER_FIXING: usize = 2000;
    /// Early on the bound often waits for the best solution, and later it is the other way round.
    pub const HEAD_START: Ticks = 100_000_000;
}

pub mod cycles {
    use crate::search::worker::Ticks;

    /// A cycle through an arc this heavy is not light enough to be worth a row.
    pub const HEAVIEST_ARC: f32 = 0.99;
    /// On a graph with fewer nodes, the toll on an arc is no larger than with this many.
    pub const FEWEST_TOLLS: u32 = 250;
    /// The budget of one call, for each arc and in all. A search from every node would be quadratic.
    pub const WORK_PER_ARC: Ticks = 5000;
    pub const MOST_WORK: Ticks = 100_000_000;
    /// Once a search has its lightest cycle, it visits only this many more nodes for others.
    pub const FURTHER_VISITS: usize = 5;
    /// A cycle that is found makes its arcs heavier by this share of what it lacks, so the next ones differ.
    pub const RISE: f32 = 0.2;
    /// On a graph with this many nodes, the toll starts at this weight.
    pub const LARGE_GRAPH: usize = 2000;
    pub const FIRST_TOLL: f32 = 0.08;
    /// The toll is halved after a pass that finds a cycle for at most one in so many of the nodes that it gets
    /// through, and doubled after one that finds more.
    pub const FEW_CYCLES: usize = 100;
    pub const MANY_CYCLES: usize = 15;
}

pub mod separator {
    /// Rows that are violated by less are not worth having.
    pub const LEAST_VIOLATION: f32 = 0.01;
}

pub mod cliques {
    /// A row that is violated by less barely moves the bound.
    pub const LEAST_VIOLATION: f32 = 0.05;
}

pub mod zero_half {
    /// A cut that is violated by less barely moves the bound.
    pub const LEAST_VIOLATION: f32 = 0.05;
    /// A column nearer than this to a bound may be left odd at no cost.
    pub const LEAST_WEIGHT: f32 = 0.004;
    /// Rows with more slack are not tried.
    pub const MOST_SLACK: f32 = 0.3;
    /// A walk ends after this many rows, or when its slacks add up to this.
    pub const LONGEST_WALK: usize = 15;
    pub const HOPELESS_COST: f32 = 2.5;
}

pub mod covers {
    /// The share of its thread is this much work over what it expects to have left, within these limits.
    pub const WORTH_WAITING: f64 = 2e10;
    pub const LEAST_SHARE: f64 = 0.02;
    pub const MOST_SHARE: f64 = 10.0;
}

pub mod sat {
    /// Once another method has closed this much of its gap, it has only a small share.
    pub const TRAILING_GAP: f64 = 0.3;
    pub const TRAILING_SHARE: f64 = 0.03;
    /// Each stratum takes in the weights down to this share of the heaviest that was left out.
    pub const STRATUM_RATIO: f64 = 0.7;
    /// A row whose totalizer would take about more clauses than this is left out.
    pub const LARGEST_COUNT: usize = 3000;
    /// The conflicts of one call of the solver, and of one attempt to shrink a core.
    pub const SEARCH_CONFLICTS: u32 = 2000;
    pub const SHRINK_CONFLICTS: u32 = 200;
}

pub mod ilp {
    use std::time::Duration;

    /// Beside the branch and cut a simplex seldom wins, so it gets little time.
    pub const SHARE: f64 = 0.03;
    /// The first slice: enough for most models that HiGHS can solve at all.
    #[cfg(feature = "highs")]
    pub const FIRST_NODES: i32 = 2000;
    /// A slice normally ends by its nodes, which is repeatable; the clock only keeps a long LP stoppable.
    pub const NODES_IN_A_SLICE: u64 = 4;
    pub const FIRST_SLICE: Duration = Duration::from_millis(400);
    /// How often the stop is looked at during a slice.
    pub const PULSE: Duration = Duration::from_millis(20);
}

pub mod local {
    /// A search has a full share for this many ticks, and for this many times what its last success took.
    pub const FULL_SHARE_FOR: f64 = 5e7;
    pub const CREDIT_FOR_SUCCESS: f64 = 2.0;
    pub const LEAST_SHARE: f64 = 0.04;
    /// The visits to nodes are shared out among the arcs, so that reviving them all does not take quadratic time.
    pub const VISITS_IN_ALL: usize = 10_000_000;
    pub const LEAST_VISITS: usize = 30;
    /// Where costs differ, a typical one is this many steps of price. Otherwise it is one.
    pub const FINE_STEPS: i32 = 32;
    /// Presolve joins some variables of cost 1, which leaves the typical cost below this.
    pub const NEARLY_ONE: f32 = 1.5;
}

pub mod known_cycles {
    /// Each is looked at before a search for a cycle through the arc, so a long list would save nothing.
    pub const MOST_PER_ARC: usize = 16;
    /// All is forgotten once the cycles have this many gates, and this many more for each arc.
    pub const LEAST_ROOM: usize = 1_000_000;
    pub const ROOM_PER_ARC: usize = 20;
}

pub mod annealing {
    /// Temperatures, in units of a typical cost. Above the first an order is all but random. A run that
    /// starts from the incumbent goes no higher than the second, and every run cools at least to the third.
    pub const HOT: f32 = 0.42;
    pub const WARM: f32 = 0.3;
    pub const COLD: f32 = 0.15;
    /// At temperature `t`, about one node in `exp(1/t)` is out of place. Cooling goes on until this many are.
    pub const STRAYS: f32 = 0.1;
    /// Where costs differ, the small ones still move at `COLD`, so cooling goes on to this.
    pub const COLDER: f32 = 0.05;
    /// A place that costs this many typical costs more than the best is never drawn.
    pub const WIDEST_EXCESS: usize = 8;
    /// The sweeps of the first run and of the longest. It is unknown how slowly a problem must be cooled.
    pub const FIRST_SWEEPS: usize = 40;
    pub const MOST_SWEEPS: usize = 20_000;
}

pub mod exchange {
    use crate::problem::Cost;

    /// A run cools between these temperatures, in units of a typical cost. Where costs differ, the small ones
    /// still move at `COLD`, so it goes on to `COLDER`.
    pub const HOT: f32 = 0.8;
    pub const COLD: f32 = 0.22;
    pub const COLDER: f32 = 0.02;
    /// The sweeps of the first run and of the longest. Each run has twice those of the one before.
    pub const FIRST_SWEEPS: usize = 20;
    pub const MOST_SWEEPS: usize = 100_000;
    /// Another method's incumbent is taken up between runs, or at once if it saves one part in this many.
    pub const LARGE_SAVING: Cost = 100;
    /// A gate is made true through at most this many levels of gates.
    pub const DEEPEST: usize = 4;
}

pub mod insertion {
    /// In a sparser graph, a move has few places that differ, and annealing looks only at those.
    pub const PAIRS_PER_ARC: usize = 128;
    /// A kick moves up to this many nodes, each by at most this many places.
    pub const MOST_KICKED: usize = 8;
    pub const KICK_REACH: usize = 40;
}

pub mod weighting {
    /// A variable that was dropped stays out for this many steps.
    pub const TABU_TENURE: u64 = 3;
    /// How many chosen variables are looked at to find one to drop.
    pub const SAMPLE: usize = 50;
    /// After a solution, at least this share of the chosen variables may be dropped at once. The share grows
    /// while the way back to a solution takes this few looks at the cycles.
    pub const FIRST_KICK_SHARE: f32 = 0.05;
    pub const FEW_LOOKS: usize = 12;
    /// The clauses may have this many terms, and this many more for each item of the problem.
    pub const LEAST_ROOM: usize = 100_000;
    pub const ROOM_PER_ITEM: usize = 50;
}

pub mod neighbourhood {
    use crate::search::worker::Ticks;

    /// How many chosen variables the first region has. It grows while the searches finish, and shrinks otherwise.
    pub const FIRST_REGION: f32 = 200.0;
    pub const SMALLEST_REGION: f32 = 2.0;
    pub const GROWTH: f32 = 1.15;
    /// The relaxation backs a variable whose value is above this. Its many halves stay open.
    pub const BACKED: f32 = 0.6;
    /// The most work of one search, what one that finishes is taken to cost, and the same for its presolve for
    /// each item of the problem.
    pub const WORK: Ticks = 180_000_000;
    pub const SETTLED_WORK: Ticks = WORK / 3;
    pub const PRESOLVE_PER_ITEM: Ticks = 400;
}
