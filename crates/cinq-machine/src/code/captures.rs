//! Which of the variables around a `lambda` its body mentions.

/// A set of a frame's slots. All from the eighth on count as one.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct SlotSet(u8);

impl SlotSet {
    #[inline]
    fn of(index: usize) -> SlotSet {
        SlotSet(1 << index.min(7))
    }

    #[inline]
    pub fn contains(self, index: usize) -> bool {
        self.0 & SlotSet::of(index).0 != 0
    }

    /// Adds `other`, and gives those of its slots that were new.
    #[inline]
    pub fn add(&mut self, other: SlotSet) -> SlotSet {
        let new = SlotSet(other.0 & !self.0);
        self.0 |= other.0;
        new
    }
}

/// The mentioned slots of the nearest frames, innermost first. Nothing is known of farther ones.
pub(crate) type Captures = [SlotSet; 8];

/// Notes a mention of the slot `index` of the frame `depth` frames out from a closure's own.
pub(crate) fn capture(captures: &mut Captures, depth: u32, index: u32) {
    if let Some(slots) = captures.get_mut(depth as usize) {
        slots.add(SlotSet::of(index as usize));
    }
}
