//! Searches that are cut up, against brute force. The tree works alone, so that no local search hands
//! it an optimum from under a node that was lost.

use super::runs::Saved;
use super::*;
use crate::Engine;
use crate::problem::samples::{mixed, optimum, triples};
use crate::problem::{Cost, Problem};
use crate::search::Ticks;
use crate::stop::Stop;

/// A few turns.
const SHORT: Ticks = 300_000;

fn tree(work_limit: Option<Ticks>) -> Search {
    let search = Search::new(Engine::Auto, Stop::default()).unwrap();
    Search { methods: vec![Method::BranchAndCut], threads: Some(1), work_limit, ..search }
}

/// Seeds whose trees grow to several nodes.
fn hard_seeds(count: usize) -> Vec<u64> {
    let grows = |&seed: &u64| {
        Saved::default().then(&triples(seed, 1).0, &tree(None), Aim::Grow { nodes: 4 }).is_open()
    };
    let seeds: Vec<u64> = (0..40).filter(grows).take(count).collect();
    assert_eq!(seeds.len(), count, "the samples are too easy");
    seeds
}

fn hard(count: usize) -> impl Iterator<Item = (Problem, Cost)> {
    hard_seeds(count).into_iter().map(|seed| triples(seed, 1))
}

impl Saved {
    fn finished(&self, problem: &Problem) -> Self {
        self.then(problem, &tree(None), Aim::Settle)
    }
}

#[test]
fn short_runs_add_up_to_the_optimum() {
    for ((problem, best), node_bytes) in hard(2).zip([usize::MAX, 0]) {
        // Each run is longer, since a node is done with only after several rounds in a row.
        let search = |run: Ticks| Search { node_bytes, ..tree(Some(run * SHORT)) };
        let (mut saved, mut runs) = (Saved::default().then(&problem, &search(1), Aim::Settle), 1);
        while saved.is_open() {
            assert!(saved.lower <= best && runs < 200, "{} after {runs} runs", saved.lower);
            // The least node may be one that the searcher holds.
            assert!(saved.parts.0.iter().all(|part| part.tree.lower() == part.lower));
            (saved, runs) = (saved.then(&problem, &search(runs + 1), Aim::Settle), runs + 1);
            assert_eq!(saved.warnings, [""; 0]);
        }
        assert_eq!(saved.bounds(), (best, best));
        assert!(runs > 3, "only {runs} runs");
    }
}

#[test]
fn ever_longer_runs_solve_mixed_problems() {
    for problem in (0..150).map(mixed) {
        let (mut saved, best) = (Saved::default(), optimum(&problem));
        for work in (0..14).map(|run| Ticks::pow(4, run)) {
            saved = saved.then(&problem, &Search { presolve: false, ..tree(Some(work)) }, Aim::Settle);
            assert!(saved.lower <= best);
        }
        assert_eq!(saved.bounds(), (best, best));
    }
}

#[test]
fn a_save_amid_busy_threads_has_every_node() {
    for ((problem, best), node_bytes) in hard(2).zip([usize::MAX, 0]) {
        let search = Search { threads: Some(3), node_bytes, ..tree(None) };
        let saves = Saved::default().saves(&problem, &search, Aim::Settle, Duration::from_millis(1)).unwrap();
        for saved in &saves {
            assert!(saved.lower <= best && (saved.upper == best || saved.parts.nodes() > 0));
        }
        for saved in saves.iter().step_by(saves.len().div_ceil(4)) {
            assert_eq!(saved.finished(&problem).bounds(), (best, best));
        }
    }
}

#[test]
fn nodes_with_borrowed_rows_stay_exact() {
    for (problem, best) in hard(2) {
        let mut saved = Saved::default().then(&problem, &tree(None), Aim::Grow { nodes: 4 });
        let small = saved.parts.to_bytes_within(0);
        assert!(small.len() < saved.parts.to_bytes().len());
        saved.parts = SavedParts::from_bytes(&small).unwrap();
        assert_eq!(saved.finished(&problem).bounds(), (best, best));
        assert!(SavedParts::from_bytes(&small[..small.len() - 1]).is_none());
    }
}

#[test]
fn only_all_shards_together_prove_the_optimum() {
    for (problem, best) in hard_seeds(1).into_iter().map(|seed| triples(seed, 2)) {
        let mut whole = Saved::default().then(&problem, &tree(None), Aim::Grow { nodes: 4 });
        whole.parts.deal(3);
        assert_eq!((whole.parts.0.len(), whole.parts.open_shards().len()), (2, 3));
        let split = whole.clone();
        for number in [2, 2, 3, 1] {
            assert!(whole.parts.open_shards().contains(&1) && whole.lower <= best);
            let unfinished = split.shard(number).then(&problem, &tree(Some(1)), Aim::Shard);
            let finished = unfinished.then(&problem, &tree(None), Aim::Shard);
            assert_eq!((finished.lower, finished.parts.nodes()), (split.lower, 0));
            for shard in [unfinished, finished] {
                whole.parts.take_back(number, shard.parts, &[]).unwrap();
                whole = whole.then(&problem, &tree(None), Aim::Tally);
                assert_eq!(whole.is_open(), whole.parts.nodes() > 0);
            }
            if number == 3 {
                assert_eq!(whole.finished(&problem).bounds(), (best, best));
            }
        }
        assert_eq!(whole.bounds(), (best, best));
    }
}

#[test]
fn a_tree_that_has_not_begun_goes_to_one_shard() {
    let (problem, best) = hard(1).next().unwrap();
    let mut whole = Saved::default().then(&problem, &tree(Some(0)), Aim::Grow { nodes: 4 });
    whole.parts.deal(2);
    assert_eq!(Vec::from_iter(whole.parts.open_shards()), [1]);
    for number in [2, 1] {
        assert!(whole.is_open());
        let shard = whole.shard(number).then(&problem, &tree(None), Aim::Shard);
        whole.parts.take_back(number, shard.parts, &[]).unwrap();
        whole = whole.then(&problem, &tree(None), Aim::Tally);
    }
    assert_eq!(whole.bounds(), (best, best));
}

#[test]
fn nodes_pruned_for_a_target_do_not_prove_more() {
    for (problem, best) in hard(2) {
        let aiming = |work_limit| Search { target: Some(best - 2), ..tree(work_limit) };
        let mut begun = Saved::default().then(&problem, &aiming(Some(1)), Aim::Settle);
        let decided = begun.then(&problem, &aiming(None), Aim::Settle);
        assert_eq!((decided.lower, decided.warnings.len()), (best - 1, 0));
        for saved in [&begun, &decided] {
            let finished = saved.finished(&problem);
            assert_eq!(finished.bounds(), (best, best));
            assert!(finished.warnings[0].contains("lower --bound"));
        }
        begun.parts.deal(1);
        assert!(begun.shard(1).saves(&problem, &tree(None), Aim::Shard, Duration::MAX).is_err());
    }
}

#[test]
fn other_parts_take_only_the_solution_and_the_bound() {
    let (problem, best) = hard(1).next().unwrap();
    let saved = Saved::default().then(&problem, &tree(None), Aim::Grow { nodes: 4 });
    let unsimplified = Search { presolve: false, ..tree(Some(0)) };
    let other = saved.then(&problem, &unsimplified, Aim::Settle);
    assert_eq!((other.bounds(), other.parts.nodes()), (saved.bounds(), 1));
    assert!(other.warnings[0].contains("simplified in another way"));
    assert_eq!(other.finished(&problem).bounds(), (best, best));
    assert!(saved.saves(&problem, &unsimplified, Aim::Shard, Duration::MAX).is_err());
}

#[test]
fn a_run_that_cannot_use_the_nodes_passes_them_on() {
    let (problem, _) = hard(1).next().unwrap();
    let saved = Saved::default().then(&problem, &tree(None), Aim::Grow { nodes: 4 });
    let interrupted = Search { stop: Stop::new(None, Some(std::sync::Arc::new(true.into()))), ..tree(None) };
    let named = Search { methods: vec![Method::Varisat], ..tree(Some(1)) };
    for (search, aim) in [(interrupted, Aim::Settle), (named, Aim::Settle), (tree(Some(1)), Aim::Afresh)] {
        let next = saved.then(&problem, &search, aim);
        assert_eq!((next.parts.nodes(), next.warnings.len()), (saved.parts.nodes(), 0));
        assert_eq!(next.lower == saved.lower, aim != Aim::Afresh);
    }
}
