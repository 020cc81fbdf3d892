//! Reads a market, finds a minimum certificate, and says why each interview is in it.
//!
//! `cargo run --example solve -- instances/figure-4.json`

use matchcert::formats::{Input, MarketOptions, read_market};
use matchcert::{Result, SolveOptions, explain, solve};

fn main() -> Result<()> {
    let path = std::env::args().nth(1).unwrap_or_else(|| "instances/figure-4.json".to_owned());
    let reading = read_market(&Input::path(path), &MarketOptions::default())?;
    for warning in &reading.warnings {
        eprintln!("warning: {warning}");
    }
    let market = reading.value;

    let solution = solve(&market, &SolveOptions::default())?;
    println!("{} of {} possible interviews are needed and enough", solution.size, solution.possible);
    for reason in explain(&market, &solution.certificate(), solution.terms)? {
        println!("{reason}");
    }
    Ok(())
}
