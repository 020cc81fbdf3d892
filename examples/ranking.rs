//! Ranks teams so that the ranking contradicts the fewest games: a weighted feedback arc set.
//!
//! `cargo run --example ranking`

use matchcert::{Cost, Digraph, FasOptions, Result, feedback_arc_set};

/// The winner, the loser, and how often.
const WINS: [(&str, &str, u64); 5] = [
    ("ash", "birch", 3),
    ("birch", "cedar", 2),
    ("cedar", "ash", 1),
    ("cedar", "elm", 4),
    ("elm", "birch", 1),
];

fn main() -> Result<()> {
    let graph = Digraph::from_iter(WINS.map(|(winner, loser, _)| (winner, loser)))
        .with_weights(WINS.map(|(.., games)| Cost::from(games)))?;
    let found = feedback_arc_set(&graph, &FasOptions::default())?;
    println!("{}", found.order.join(" > "));
    for (winner, loser) in &found.arcs {
        println!("upset: {winner} beat {loser}");
    }
    Ok(())
}
