//! Files that only a changed header can give.

use super::file::{self, Header};
use super::*;
use crate::{ErrorKind, Market, Result, Solution, SolveOptions, Status, solve};

/// Solves Figure 4, changes the checkpoint's header under a right checksum, and goes on with no time.
fn resumed_after(change: impl FnOnce(&mut Header)) -> Result<Solution> {
    let (folder, market) = (tempfile::tempdir().unwrap(), Market::read("instances/figure-4.json").unwrap());
    let path = folder.path().join("saved");
    let mut options = SolveOptions { checkpoint: Some(Checkpoint::new(&path)), ..SolveOptions::default() };
    solve(&market, &options).unwrap();
    let (mut header, parts) = file::read(&path).unwrap().unwrap();
    change(&mut header);
    let is_own = header.written_by.1 == file::this_release().1;
    file::write(&path, &header, &if is_own { parts.unwrap().to_bytes() } else { b"unknown".to_vec() })
        .unwrap();
    options.interrupt = Some(std::sync::Arc::new(true.into()));
    solve(&market, &options)
}

#[test]
fn another_format_gives_its_certificate_and_bound() {
    let solution = resumed_after(|header| header.written_by.1 += 1).unwrap();
    assert_eq!((solution.status, solution.size), (Status::Optimal, 4));
    assert!(solution.warnings[0].contains("its own format"));
}

#[test]
fn another_release_with_the_same_format_gives_all() {
    let solution = resumed_after(|header| header.written_by.0.push('1')).unwrap();
    assert_eq!((solution.status, solution.size, solution.warnings.len()), (Status::Optimal, 4, 0));
}

#[test]
fn the_certificate_is_checked_again_and_the_bound_against_it() {
    let error = resumed_after(|header| drop(header.interviews.pop())).unwrap_err();
    assert!(error.problem().contains("not valid"), "{error}");
    let from_an_old_release = |header: &mut Header| {
        (header.lower_bound, header.written_by.0, header.bound_sources) = (5, "0.0.9".to_owned(), Vec::new());
    };
    let error = resumed_after(from_an_old_release).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Internal);
    assert!(error.problem().starts_with("a search of release 0.0.9 (saved in "), "{error}");
    assert!(error.problem().ends_with("claimed a lower bound of 5, but 4 suffice"), "{error}");
}
