//! The native module of the Python package. Each function is one call of the library: files and typed tables
//! come in with a dictionary of options, and the package's own classes go out.

mod claims;
mod errors;
mod experiments;
mod files;
mod graphs;
mod live;
mod market;
mod options;
mod own;
mod policies;
mod solving;
mod task;
mod values;

// A large market is many small lists, and the system's allocator spends a third of the run on them.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::claims::refute;
    #[pymodule_export]
    use crate::experiments::{batch, compare, comparison_as, generate, merge_batches, results_page, sweep};
    #[pymodule_export]
    use crate::files::{format_for_name, save, save_forms, sheet_rows};
    #[pymodule_export]
    use crate::graphs::{feedback_arc_set, read_graph, reduce, rounded};
    #[pymodule_export]
    use crate::live::{next_round, run_live};
    #[pymodule_export]
    use crate::market::{Market, read_market};
    #[pymodule_export]
    use crate::own::Question;
    #[pymodule_export]
    use crate::policies::{lazy_gale_shapley, optimal_policy};
    #[pymodule_export]
    use crate::solving::{certificate_page, explain, export, forced_interviews, solve, verify};
    #[pymodule_export]
    use crate::task::Task;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn run_command_line(words: Vec<OsString>, launcher: Vec<OsString>) -> u8 {
        matchcert::run_hosted_command_line(words, Some(launcher))
    }
}
