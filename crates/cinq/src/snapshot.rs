//! Saving a machine and restoring it, in memory or in a file, plain or compressed.

use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use flate2::Compression;
use flate2::bufread::MultiGzDecoder;
use flate2::write::GzEncoder;

use crate::host::SharedHost;
use crate::{Error, ErrorKind, Machine};

const GZIP_MAGIC: &[u8] = &[0x1f, 0x8b];

/// A compressed snapshot may grow this many times, so that a small file cannot exhaust memory.
const MAX_RATIO: usize = 100;

/// It may also grow to this many bytes, whatever its size.
const ALWAYS_UNPACKED: usize = 16 << 20;

impl Machine {
    /// The whole state, as JSON that every later release can restore. Equal states give equal
    /// bytes. It holds no limits, capabilities or output.
    ///
    /// ```
    /// use cinq::Machine;
    ///
    /// let mut machine = Machine::load("(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1))))) (sum 9)")?;
    /// machine.run(100);
    /// let mut resumed = Machine::restore(&machine.snapshot())?;
    /// assert_eq!(resumed.steps(), 100);
    /// resumed.run(1_000);
    /// assert_eq!(resumed.val().unwrap().as_integer(), Some(45));
    /// # Ok::<(), cinq::Error>(())
    /// ```
    pub fn snapshot(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.core.write_snapshot(&mut bytes).expect("a vector takes any bytes");
        bytes
    }

    /// Writes a [snapshot](Machine::snapshot) to `path`, compressed if that ends in `.gz`.
    ///
    /// # Errors
    /// [`ErrorKind::Unreadable`] if it cannot be written. An earlier file is then left whole, as it
    /// is if the process is killed meanwhile.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let compressed = path.extension().is_some_and(|e| e.eq_ignore_ascii_case("gz"));
        let written = self.host.outside.replace_file(path, &mut |file| {
            if compressed {
                return file.write_all(&compress(&self.snapshot())?);
            }
            let mut buffered = BufWriter::with_capacity(1 << 16, file);
            self.core.write_snapshot(&mut buffered).and_then(|()| buffered.flush())
        });
        written.map_err(|why| {
            Error::new(ErrorKind::Unreadable, format!("cannot save {}: {why}", path.display()))
        })
    }

    /// The machine that a snapshot describes, whether or not it is compressed. It has the default
    /// limits and [host](Machine::set_host), and no [`crate::Capability`].
    /// If it was waiting for the host, it asks again.
    ///
    /// # Errors
    /// [`ErrorKind::Snapshot`] if `bytes` are truncated, damaged, foreign or too new.
    pub fn restore(bytes: &[u8]) -> Result<Machine, Error> {
        let read = cinq_machine::Machine::read_snapshot;
        let is_compressed = bytes.starts_with(GZIP_MAGIC);
        let core =
            if is_compressed { unpack(bytes).and_then(|text| read(&text)) } else { read(bytes) };
        core.map(|core| Machine::from_core(core, SharedHost::default())).map_err(|why| {
            Error::new(ErrorKind::Snapshot, format!("cannot restore the snapshot: {why}"))
        })
    }

    /// Whether `bytes` are for [`Machine::restore`] and not a program's text. It looks only at how
    /// they start, so `restore` may still say that they are damaged or some other JSON.
    pub fn is_snapshot(bytes: &[u8]) -> bool {
        bytes.starts_with(GZIP_MAGIC) || cinq_machine::snapshot::looks_like_json(bytes)
    }
}

fn most_unpacked(packed: &[u8]) -> usize {
    packed.len().saturating_mul(MAX_RATIO).max(ALWAYS_UNPACKED)
}

/// Compresses `text`, but never further than [`unpack`] allows.
fn compress(text: &[u8]) -> io::Result<Vec<u8>> {
    let in_pieces = |length: usize| {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
        for piece in text.chunks(length) {
            encoder.write_all(piece)?;
            encoder.flush()?;
        }
        encoder.finish()
    };
    let packed = in_pieces(usize::MAX)?;
    // Each flush writes at least four bytes.
    if text.len() <= most_unpacked(&packed) { Ok(packed) } else { in_pieces(4 * MAX_RATIO) }
}

fn unpack(packed: &[u8]) -> Result<Vec<u8>, String> {
    let (most, mut text) = (most_unpacked(packed), Vec::new());
    match MultiGzDecoder::new(packed).take(most as u64 + 1).read_to_end(&mut text) {
        Ok(length) if length <= most => Ok(text),
        Ok(_) => Err(format!(
            "it unpacks to more than {MAX_RATIO} times its size: if you trust it, gunzip it first"
        )),
        Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
            Err("it is truncated: the compressed data ends early".into())
        }
        Err(error) => Err(format!("the compressed data is damaged: {error}")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_compressed_can_be_unpacked_however_repetitive() {
        let text = vec![b'0'; ALWAYS_UNPACKED + 1];
        assert!(unpack(&compress(&text).unwrap()).unwrap() == text);
    }
}
