//! `cinq manual`: one manual page for all the commands, made from their `--help`.

use std::io::{self, Write};

use clap::{Command, CommandFactory};
use clap_mangen::Man;

use super::Cli;
use crate::failure::Outcome;
use crate::terminal;

/// Print the manual page
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cinq manual > cinq.1
  cinq manual | man -l -")]
pub struct Args {}

pub fn run(_: &Args) -> Outcome {
    let mut cinq = Cli::command().disable_help_subcommand(true);
    cinq.build();
    let mut out = terminal::stdout();
    let page = Man::new(cinq.clone());
    page.render_title(&mut out)?;
    page.render_name_section(&mut out)?;
    page.render_synopsis_section(&mut out)?;
    page.render_description_section(&mut out)?;
    write_examples(&cinq, &mut out)?;
    for command in cinq.get_subcommands() {
        writeln!(out, ".SH \"CINQ {}\"", command.get_name().to_uppercase())?;
        write_command(command, &mut out)?;
    }
    Ok(out.flush()?)
}

/// What would be the command's own page, with its sections as subsections.
fn write_command(command: &Command, out: &mut impl Write) -> io::Result<()> {
    let (page, mut sections) = (Man::new(command.clone()), Vec::new());
    page.render_synopsis_section(&mut sections)?;
    page.render_description_section(&mut sections)?;
    page.render_options_section(&mut sections)?;
    out.write_all(String::from_utf8_lossy(&sections).replace("\n.SH ", "\n.SS ").as_bytes())?;
    write_examples(command, out)
}

/// The text after the options, line for line, so that its commands can be copied.
fn write_examples(command: &Command, out: &mut impl Write) -> io::Result<()> {
    let Some(text) = command.get_after_long_help().or(command.get_after_help()) else {
        return Ok(());
    };
    writeln!(out, ".PP\n.nf")?;
    for line in text.to_string().lines() {
        let escaped = line.replace('\\', r"\e").replace('-', r"\-").replace('\'', r"\(aq");
        writeln!(out, r"\&{escaped}")?;
    }
    writeln!(out, ".fi")
}
