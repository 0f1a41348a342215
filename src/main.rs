//! The `iotui` binary.

fn main() -> std::process::ExitCode {
    iotui::cli::main()
}
