//! `isotrace completions`

use clap::{Args, Command};

use crate::{failure::Failure, report};

#[derive(Args)]
#[command(after_help = "\
Examples:
  isotrace completions bash > ~/.local/share/bash-completion/completions/isotrace
  isotrace completions fish > ~/.config/fish/completions/isotrace.fish")]
pub struct Completions {
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self, mut command: Command) -> Result<(), Failure> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "isotrace", &mut script);
        report::print(&script)
    }
}
