//! `isotrace completions`

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::{Command, failure::Failure, report};

#[derive(Args)]
#[command(after_help = "\
Examples:
  isotrace completions bash > ~/.local/share/bash-completion/completions/isotrace
  isotrace completions fish > ~/.config/fish/completions/isotrace.fish")]
pub struct Completions {
    shell: Shell,
}

impl Completions {
    pub fn run(self) -> Result<(), Failure> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Command::command(), "isotrace", &mut script);
        report::print(&script)
    }
}
