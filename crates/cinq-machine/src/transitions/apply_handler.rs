//! `APPLY_HANDLER`: pops one frame, looking for a `try-ctx`. Reads VAL and CTX.

use crate::ctx::Tag;
use crate::heap::Slots;
use crate::stop::{Outcome, Stop};
use crate::{Machine, Rule};

impl Machine {
    pub(super) fn apply_handler(&mut self) -> Outcome<Rule> {
        let Some(&frame) = self.ctx.top(&self.heap, &self.code) else {
            return Stop::Raised(self.val).into();
        };
        self.pop(frame);
        if frame.tag != Tag::Try {
            return Ok(Rule::Unwind);
        }
        let body = self.code[frame.hole];
        let env = self.heap.extend(frame.env, body.parent, Slots::new(&[self.val]));
        self.evaluate(body.next, env);
        Ok(Rule::Catch)
    }
}
