//! The `slackline` command.

fn main() -> std::process::ExitCode {
    slackline::Harness::new().main()
}
