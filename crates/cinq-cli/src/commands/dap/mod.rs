//! `cinq dap`: the debugger for editors, over the Debug Adapter Protocol.
//!
//! One thread reads messages. The other answers them, and makes a slice of the move in progress
//! between any two, so that an endless loop can be paused.
//!
//! | module | job |
//! |---|---|
//! | [`wire`], [`arguments`], [`client`] | messages as bytes, a request's fields, responses and events |
//! | [`adapter`] | which request does what, from `initialize` to `disconnect` |
//! | [`launch`] | the machine that a launch configuration describes |
//! | [`run`] | moves, stops, input and output |
//! | [`breakpoints`], [`inspect`], [`sources`] | where to stop, the stack and variables, files and positions |

mod adapter;
mod arguments;
mod breakpoints;
mod client;
mod inspect;
mod launch;
mod run;
mod sources;
mod wire;

use std::io::{self, BufReader, Read, Write};
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::time::Duration;
use std::{process, thread};

use crate::driver::interrupts;
use crate::failure::{Failure, Outcome};
use crate::files;
use crate::setup::{HostArgs, LanguageArgs};
use adapter::Adapter;
use client::Client;
use wire::Message;

/// The most messages that wait to be answered. Further ones wait in the pipe.
const BACKLOG: usize = 8;

/// How long work that cannot be paused may go on after the client has gone.
const GRACE: Duration = Duration::from_secs(3);

/// Debug in an editor: speak the Debug Adapter Protocol on standard input and output
#[derive(clap::Args)]
#[command(after_help = "\
An editor starts this command, and names the program in its launch configuration. That may also
give the options above, as in \"callBy\": \"need\", and then it has the last word. --timeout applies
to each move.

Examples:
  cinq dap
  cinq dap --sandbox --max-memory 256M")]
pub struct Args {
    #[command(flatten)]
    language: LanguageArgs,
    #[command(flatten)]
    host: HostArgs,
}

pub fn run(args: &Args) -> Outcome {
    interrupts::watch(None);
    let (input, output) =
        take_streams().map_err(|why| Failure::file("cannot talk to the editor", &why))?;
    let messages = listen(input);
    let mut adapter = Adapter::new(args, Client::new(output));
    while adapter.has_client() {
        let message = match adapter.is_moving() {
            true => messages.try_recv(),
            false => interrupts::at_prompt(|| messages.recv())?.map_err(TryRecvError::from),
        };
        match message {
            Ok(message) => adapter.answer(message),
            Err(TryRecvError::Empty) => {}
            Err(TryRecvError::Disconnected) => break,
        }
        adapter.travel();
    }
    Ok(())
}

fn listen(input: impl Read + Send + 'static) -> Receiver<Message> {
    let (sender, receiver) = mpsc::sync_channel(BACKLOG);
    thread::spawn(move || {
        let mut input = BufReader::new(input);
        while let Some(message) = wire::read(&mut input)
            && sender.send(message).is_ok()
        {}
        drop(sender);
        thread::sleep(GRACE);
        files::drop_draft();
        process::exit(0);
    });
    receiver
}

/// Moves the protocol to descriptors of its own. A program that opens `/dev/stdin` then finds it
/// empty, and what it writes to `/dev/stdout` goes to standard error.
#[cfg(unix)]
fn take_streams() -> io::Result<(impl Read + Send + 'static, impl Write + 'static)> {
    use std::fs::File;
    use std::os::fd::AsFd;
    let input = File::from(io::stdin().as_fd().try_clone_to_owned()?);
    let output = File::from(io::stdout().as_fd().try_clone_to_owned()?);
    rustix::stdio::dup2_stdin(File::open("/dev/null")?)?;
    rustix::stdio::dup2_stdout(io::stderr())?;
    Ok((input, output))
}

#[cfg(not(unix))]
fn take_streams() -> io::Result<(impl Read + Send + 'static, impl Write + 'static)> {
    Ok((io::stdin(), io::stdout()))
}
