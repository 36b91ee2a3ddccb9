//! Running the real binary on a pseudo-terminal, and reading its screen.

use std::io::{Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use super::{CINQ, Folder};

/// Only a test that is failing waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// `cinq` on a terminal. It is killed when this is dropped.
pub struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    keyboard: Box<dyn Write + Send>,
    written: Receiver<Vec<u8>>,
    parser: vt100::Parser,
    _master: Box<dyn MasterPty + Send>,
}

impl Terminal {
    /// Starts `cinq` on 40 rows of 100 columns.
    pub fn start(folder: &Folder, arguments: &[&str]) -> Terminal {
        Terminal::start_with(folder, arguments, (40, 100), &[])
    }

    /// Starts `cinq` on so many rows and columns, with more environment variables.
    pub fn start_with(
        folder: &Folder,
        arguments: &[&str],
        (rows, cols): (u16, u16),
        variables: &[(&str, &str)],
    ) -> Terminal {
        let pty =
            native_pty_system().openpty(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        let mut command = CommandBuilder::new(CINQ);
        command.args(arguments);
        command.cwd(folder.path(""));
        command.env("HOME", folder.path(""));
        command.env("TERM", "xterm-256color");
        ["NO_COLOR", "XDG_STATE_HOME", "CINQ_HISTORY"].iter().for_each(|v| command.env_remove(v));
        variables.iter().for_each(|(name, value)| command.env(name, value));

        let (mut reader, (sender, written)) =
            (pty.master.try_clone_reader().unwrap(), mpsc::channel());
        thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(length @ 1..) = reader.read(&mut bytes)
                && sender.send(bytes[..length].to_vec()).is_ok()
            {}
        });
        Terminal {
            child: pty.slave.spawn_command(command).unwrap(),
            keyboard: pty.master.take_writer().unwrap(),
            written,
            parser: vt100::Parser::new(rows.try_into().unwrap(), cols.try_into().unwrap(), 0),
            _master: pty.master,
        }
    }

    /// Types `keys`: `\r` is Enter, `\x03` is Ctrl-C.
    pub fn press(&mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self.keyboard.flush().unwrap();
    }

    /// Sends it a signal, such as `TERM`.
    pub fn signal(&self, name: &str) {
        super::signal(name, self.child.process_id().unwrap());
    }

    /// Waits until the screen shows `text`.
    #[track_caller]
    pub fn wait_for(&mut self, text: &str) {
        self.wait_until(text, |screen| screen.contents().contains(text));
    }

    /// Waits until `holds` for the screen. `what` describes that if it never does.
    #[track_caller]
    pub fn wait_until(&mut self, what: &str, holds: impl Fn(&vt100::Screen) -> bool) {
        let deadline = Instant::now() + PATIENCE;
        while !holds(self.screen()) {
            match self.written.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(bytes) => self.parser.process(&bytes),
                Err(_) => panic!("no {what:?} on this screen:\n{}", self.screen().contents()),
            }
        }
    }

    /// The screen as of the last wait.
    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    /// Waits for the command to end, and gives its exit status.
    #[track_caller]
    pub fn status(&mut self) -> u32 {
        loop {
            match self.written.recv_timeout(PATIENCE) {
                Ok(bytes) => self.parser.process(&bytes),
                Err(mpsc::RecvTimeoutError::Disconnected) => break,
                Err(_) => panic!("it has not ended:\n{}", self.screen().contents()),
            }
        }
        self.child.wait().unwrap().exit_code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            let _ = self.child.kill();
        }
    }
}
