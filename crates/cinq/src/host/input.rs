//! From the bytes of a stream to a program's standard input.

use cinq_syntax::decode::Pieces;

use crate::{Error, ErrorKind};

/// Decodes a stream for [`crate::Machine::give_input`] as tolerantly as files are read: it guesses
/// the encoding, makes every line end in `\n`, and drops a byte-order mark and a final Ctrl-Z.
///
/// ```
/// let mut decoder = cinq::InputDecoder::default();
/// assert_eq!(decoder.decode(b"caf\xc3", false), "caf");
/// assert_eq!(decoder.decode(b"\xa9\r\n", true), "é\n");
/// ```
#[derive(Default)]
pub struct InputDecoder(Pieces);

impl InputDecoder {
    /// One for a known encoding, such as `gbk`.
    ///
    /// # Errors
    /// [`ErrorKind::Usage`] if there is no such encoding.
    pub fn of(label: &str) -> Result<InputDecoder, Error> {
        Pieces::of(label).map(InputDecoder).map_err(|why| Error::new(ErrorKind::Usage, why))
    }

    /// The text that `bytes` complete. `last` says that no more follow.
    pub fn decode(&mut self, bytes: &[u8], last: bool) -> String {
        self.0.decode(bytes, last)
    }

    /// A warning about the stream called `name`, once, if its encoding is a doubtful guess.
    pub fn take_warning(&mut self, name: &str) -> Option<String> {
        self.0.doubt.take().map(|guessed| super::files::doubt(name, guessed))
    }
}

impl std::fmt::Debug for InputDecoder {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("InputDecoder").finish_non_exhaustive()
    }
}
