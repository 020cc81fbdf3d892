//! Files that only a changed header can give.

use super::file::{self, Header};
use super::*;
use crate::{Market, Result, Solution, SolveOptions, Status, solve};

/// Solves Figure 4, changes the checkpoint's header under a right checksum, and goes on with no time.
fn resumed_after(change: impl FnOnce(&mut Header)) -> Result<Solution> {
    let (folder, market) = (tempfile::tempdir().unwrap(), Market::read("instances/figure-4.json").unwrap());
    let path = folder.path().join("saved");
    let mut options = SolveOptions { checkpoint: Some(Checkpoint::new(&path)), ..SolveOptions::default() };
    solve(&market, &options).unwrap();
    let (mut header, parts) = file::read(&path).unwrap().unwrap();
    change(&mut header);
    let is_own = header.written_by == file::this_release();
    file::write(&path, &header, &if is_own { parts.unwrap().to_bytes() } else { b"unknown".to_vec() })
        .unwrap();
    options.interrupt = Some(std::sync::Arc::new(true.into()));
    solve(&market, &options)
}

#[test]
fn another_release_or_format_gives_its_certificate_and_bound() {
    let changes: [fn(&mut Header); 2] =
        [|header| header.written_by.0.push('1'), |header| header.written_by.1 += 1];
    for change in changes {
        let solution = resumed_after(change).unwrap();
        assert_eq!((solution.status, solution.size), (Status::Optimal, 4));
        assert!(solution.warnings[0].contains("another release"));
    }
}

#[test]
fn the_certificate_is_checked_again_and_the_bound_against_it() {
    let error = resumed_after(|header| drop(header.interviews.pop())).unwrap_err();
    assert!(error.problem().contains("not valid"), "{error}");
    let error = resumed_after(|header| header.lower_bound += 1).unwrap_err();
    assert!(error.problem().contains("damaged"), "{error}");
}
