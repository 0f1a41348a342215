//! `iotui man`: one page that has every subcommand's flags and examples.

use std::io::{self, Write};

use clap::{Command, CommandFactory};
use clap_mangen::Man;

use super::args::Cli;

pub fn print(out: &mut impl Write) -> io::Result<()> {
    let mut iotui = Cli::command().disable_help_subcommand(true);
    iotui.build();
    let page = Man::new(iotui.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_description_section(out)?;
    page.render_options_section(out)?;
    examples(out, &iotui)?;
    for command in iotui.get_subcommands() {
        let part = Man::new(command.clone());
        let mut sections = Vec::new();
        part.render_synopsis_section(&mut sections)?;
        part.render_description_section(&mut sections)?;
        part.render_options_section(&mut sections)?;
        examples(&mut sections, command)?;
        writeln!(out, ".SH \"IOTUI {}\"", command.get_name().to_uppercase())?;
        out.write_all(String::from_utf8_lossy(&sections).replace(".SH ", ".SS ").as_bytes())?;
    }
    page.render_version_section(out)
}

/// The end of a command's help, with its lines kept as they are.
fn examples(out: &mut impl Write, command: &Command) -> io::Result<()> {
    let Some(text) = command.get_after_help() else { return Ok(()) };
    let text = text.to_string().replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq");
    writeln!(out, ".SH EXAMPLES\n.nf\n{}\n.fi", text.trim_start_matches("Examples:\n"))
}
