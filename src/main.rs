//! The `matchcert` command.

// A large market is many small lists, and the system's allocator spends a third of the run on them.
#[cfg(feature = "mimalloc")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    matchcert::run_command_line()
}
