//! Ports other than the console's.

/// A port. None holds a handle of the host's, so all of them survive a snapshot.
#[derive(Clone)]
pub struct Port {
    /// Whether it has not been closed.
    pub open: bool,
    /// What it reads or writes.
    pub stream: Stream,
}

/// What a port reads or writes. An input file is read whole when it is opened.
#[derive(Clone)]
pub enum Stream {
    /// Characters to read.
    TextInput(TextInput),
    /// Bytes to read, and how many have been.
    BinaryInput(Vec<u8>, usize),
    /// The characters written so far.
    TextOutput(String),
    /// The bytes written so far.
    BinaryOutput(Vec<u8>),
    /// The path of a file that each write appends characters to.
    TextFile(String),
    /// The path of a file that each write appends bytes to.
    BinaryFile(String),
}

/// Text being read.
#[derive(Clone, Default)]
pub struct TextInput {
    /// The text.
    pub text: String,
    /// The bytes read so far: always a character boundary.
    pub position: usize,
    /// Whether `read` has met `#!fold-case`.
    pub fold_case: bool,
}

impl Port {
    pub(super) fn bytes(&self) -> usize {
        size_of::<Port>()
            + match &self.stream {
                Stream::TextInput(input) => input.text.len(),
                Stream::BinaryInput(bytes, _) | Stream::BinaryOutput(bytes) => bytes.len(),
                Stream::TextOutput(text) | Stream::TextFile(text) | Stream::BinaryFile(text) => {
                    text.len()
                }
            }
    }
}
