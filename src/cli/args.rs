//! The subcommands. Each one's flags, help and examples stand in its own file.

use super::{check, convert, eval, examples, explore, reduce, repair, simulate, synth, verify};

const EXAMPLES: &str = "\
Examples:
  iotui                                 pick a protocol to explore
  iotui flock.pp -p n=5                 step through its verification
  iotui check flock.pp                  decide it for every population size
  iotui examples flock > flock.pp       start from a bundled protocol

Exit status:
  0  everything asked holds for every population
  1  something fails
  2  bad input or usage
  3  undecided";

/// Explore and verify population protocols, for all population sizes
#[derive(Debug, clap::Parser)]
#[command(name = "iotui", version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub explore: explore::Args,
}

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Decide a protocol's outputs and assertions for every population size
    Check(check::Args),
    /// Check a certificate, and print what it shows
    Verify(verify::Args),
    /// Suggest small edits after which everything in a file is proved
    Repair(repair::Args),
    /// Compute a set of configurations, or decide an inclusion
    Eval(eval::Args),
    /// Run one population under the random scheduler
    Simulate(simulate::Args),
    /// Print a protocol that computes a counting predicate
    Synth(synth::Args),
    /// Print a protocol in another format
    Convert(convert::Args),
    /// Print the protocol that simulates a linear-space Turing machine
    Reduce(reduce::Args),
    /// List the bundled protocols, or print one
    Examples(examples::Args),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, in roff
    Man,
}
