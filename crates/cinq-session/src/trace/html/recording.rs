//! The page's data, which `page/recording/feed.js` reads.
//!
//! Scenes are mostly made of what earlier ones had, so each distinct part is written once, on a
//! line that starts with `=`, and is known by the number of that line among such lines. A step is a
//! line of such numbers. The last line is the [`Closing`].
//!
//! The lines are compressed and written in Base64 as they come. That alphabet can neither close an
//! element nor open a comment.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::rc::Rc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use cinq::Location;
use flate2::Compression;
use flate2::write::GzEncoder;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::heading::Heading;
use super::landmarks::Outline;
use crate::scene::diagram::Diagram;
use crate::scene::stack::Stack;
use crate::scene::{Mark, Scene, Story};

/// The most JSON in a page's steps, before compression. A browser holds all of it at once.
const MAX_BYTES: usize = 128 << 20;

/// The most steps in a page, since the recorder keeps a little for each.
const MAX_STEPS: usize = 1 << 20;

/// After so many parts the recorder forgets them, and writes each again when it next comes.
const REMEMBERED_PARTS: usize = 200_000;

/// The lines go to the compressor in pieces of about this size.
const PIECE_BYTES: usize = 1 << 16;

#[derive(Serialize)]
pub struct Closing {
    pub heading: Heading,
    pub outline: Outline,
    pub story: Story,
    pub earlier_output: String,
    /// Each stretch's first and last step, and its least and greatest depth.
    pub profile: Vec<(u64, u64, usize, usize)>,
}

pub struct Recording {
    lines: Vec<u8>,
    compressed: GzEncoder<Vec<u8>>,
    bytes: usize,
    steps: usize,
    /// The number of each part, by a hash of it. Part 0 is null.
    parts: FxHashMap<u64, u32>,
    last_part: u32,
    /// By the address of the text, which the location keeps from being used again.
    sources: FxHashMap<usize, (Location, u32)>,
    diagram: Option<(Rc<Diagram>, u32)>,
}

impl Recording {
    pub fn new() -> Recording {
        Recording {
            lines: b"=null\n".into(),
            compressed: GzEncoder::new(Vec::new(), Compression::default()),
            bytes: 0,
            steps: 0,
            parts: FxHashMap::default(),
            last_part: 0,
            sources: FxHashMap::default(),
            diagram: None,
        }
    }

    pub fn is_full(&self) -> bool {
        self.bytes > MAX_BYTES || self.steps > MAX_STEPS
    }

    pub fn add(&mut self, scene: &Scene, out: &mut dyn Write) -> io::Result<()> {
        let numbers = [
            self.part(&(scene.rule, scene.registers.label))?,
            self.part(&scene.sentence)?,
            self.part(&scene.registers)?,
            scene.mark.as_ref().map_or(Ok(0), |mark| self.mark(mark))?,
            self.stack(&scene.stack)?,
            self.diagram(&scene.diagram)?,
            self.part(&scene.spotlight)?,
            if scene.output.1.is_empty() { 0 } else { self.part(&scene.output.1)? },
        ];
        self.steps += 1;
        self.line(&(scene.depth, numbers))?;
        if self.lines.len() < PIECE_BYTES { Ok(()) } else { self.drain(out) }
    }

    pub fn close(mut self, closing: &Closing, out: &mut dyn Write) -> io::Result<()> {
        self.line(closing)?;
        self.drain(out)?;
        out.write_all(STANDARD.encode(self.compressed.finish()?).as_bytes())
    }

    fn line(&mut self, json: &impl Serialize) -> io::Result<()> {
        serde_json::to_writer(&mut self.lines, json)?;
        self.lines.push(b'\n');
        Ok(())
    }

    /// Writes all that is compressed, in the groups of three bytes that Base64 takes.
    fn drain(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.compressed.write_all(&self.lines)?;
        self.bytes += self.lines.len();
        self.lines.clear();
        let ready = self.compressed.get_mut();
        out.write_all(STANDARD.encode(ready.drain(..ready.len() / 3 * 3)).as_bytes())
    }

    /// The number of `part`, which is written if it is new.
    fn part<T: Hash + Serialize>(&mut self, part: &T) -> io::Result<u32> {
        let mut hasher = DefaultHasher::new();
        (std::any::type_name::<T>(), part).hash(&mut hasher);
        if self.parts.len() == REMEMBERED_PARTS {
            self.parts.clear();
        }
        let next = self.last_part + 1;
        let number = *self.parts.entry(hasher.finish()).or_insert(next);
        if number == next {
            self.last_part = next;
            self.lines.push(b'=');
            self.line(part)?;
        }
        Ok(number)
    }

    fn parts<T: Hash + Serialize>(&mut self, parts: &[T]) -> io::Result<Vec<u32>> {
        parts.iter().map(|part| self.part(part)).collect()
    }

    fn mark(&mut self, mark: &Mark) -> io::Result<u32> {
        let (at, address) = (&mark.at, mark.at.source().as_ptr().addr());
        let source = match self.sources.get(&address) {
            Some(&(_, number)) => number,
            None => self.part(&(at.file(), at.source()))?,
        };
        // `eval` can make sources without end.
        if self.sources.len() > 64 {
            self.sources.clear();
        }
        self.sources.entry(address).or_insert_with(|| (at.clone(), source));
        self.part(&(source, at.range().start, at.range().end, mark.is_exp(), mark.caption))
    }

    /// A frame is its row and the frame below it.
    fn stack(&mut self, stack: &Stack) -> io::Result<u32> {
        let new = Vec::from_iter(stack.frames().take_while(|frame| frame.recorded.get().is_none()));
        let mut below =
            stack.frames().nth(new.len()).and_then(|frame| frame.recorded.get()).unwrap_or(0);
        for frame in new.into_iter().rev() {
            let row = self.part(&frame.row)?;
            below = self.part(&(row, below))?;
            frame.recorded.set(Some(below));
        }
        Ok(below)
    }

    fn diagram(&mut self, diagram: &Rc<Diagram>) -> io::Result<u32> {
        if let Some((_, number)) =
            self.diagram.as_ref().filter(|(last, _)| Rc::ptr_eq(last, diagram))
        {
            return Ok(*number);
        }
        let Diagram { frames, things, loose, notes } = &**diagram;
        let parts = (self.parts(frames)?, self.parts(things)?, self.parts(loose)?, notes);
        let number = self.part(&parts)?;
        self.diagram = Some((diagram.clone(), number));
        Ok(number)
    }
}
