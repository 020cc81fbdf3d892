//! Plays a live market under both policies, and holds each against hindsight.
//!
//! `cargo run --release --example live -- instances/partial-orders-40.json`

use matchcert::{LiveOptions, LivePolicy, Market, Result, SolveOptions, run_live, solve};

fn main() -> Result<()> {
    let path = std::env::args().nth(1).unwrap_or_else(|| "instances/partial-orders-40.json".to_owned());
    let market = Market::read(path)?;

    // In a live market every matched pair meets.
    let mut hindsight = SolveOptions::default();
    hindsight.terms.diligent = true;
    println!("hindsight: {} interviews", solve(&market, &hindsight)?.size);

    for policy in [LivePolicy::Lazy, LivePolicy::Lookahead] {
        let mut options = LiveOptions::default();
        options.policy = policy;
        let run = run_live(&market, &options)?;
        println!("{policy:?}: {} interviews in {} rounds", run.rounds.concat().len(), run.rounds.len());
    }
    Ok(())
}
