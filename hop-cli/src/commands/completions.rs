//! `hop completions`

use std::io::Write;

use clap::CommandFactory;

use crate::console::{self, Outcome, Verdict};

#[derive(clap::Args)]
pub struct Args {
    /// The shell that will read the script
    shell: clap_complete::Shell,
}

pub fn run(args: &Args) -> Outcome {
    // clap_complete panics if a write fails, so it does not get the pipe itself.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut crate::Cli::command(), "hop", &mut script);
    console::print(|out| out.write_all(&script))?;
    Ok(Verdict::Yes)
}
