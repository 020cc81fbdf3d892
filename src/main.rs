//! The `matchcert` command.

fn main() -> std::process::ExitCode {
    matchcert::run_command_line()
}
