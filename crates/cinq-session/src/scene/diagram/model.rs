//! The parts of a diagram. Each has a sentence, `says`, for a reader who cannot see it.

use serde::Serialize;

#[derive(Default, Serialize)]
pub struct Diagram {
    /// In the order of their making, so the global environment is first.
    pub frames: Vec<EnvFrame>,
    pub things: Vec<Thing>,
    /// What only the registers and CTX hold.
    pub loose: Vec<Slot>,
    /// What has been left out.
    pub notes: Vec<String>,
}

#[derive(Hash, Serialize)]
pub struct EnvFrame {
    pub name: String,
    /// The procedure or form that made it.
    pub maker: String,
    pub state: State,
    /// The nearest frame around it that is drawn, and whether that is its parent.
    pub within: Option<String>,
    pub is_direct: bool,
    pub slots: Vec<Slot>,
    pub note: String,
    pub says: String,
}

/// Why a frame is drawn.
#[derive(Clone, Copy, Hash, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum State {
    Global,
    /// Its call or `let` has not yet given its value.
    Unfinished,
    /// Likewise, but the machine has no more use for its variables.
    Dropped,
    /// It has finished, and something still points to it.
    Kept,
    /// It is drawn only on request.
    Finished,
}

#[derive(Hash, Serialize)]
pub struct Slot {
    pub name: String,
    pub cell: Cell,
    pub says: String,
}

#[derive(Clone, Hash, Serialize)]
#[serde(untagged)]
pub enum Cell {
    Text(String),
    EmptyList,
    Pointer(Pointer),
}

/// The index of a thing, and for a list the position of a pair in it.
#[derive(Clone, Copy, Hash, PartialEq, Eq, Serialize)]
pub struct Pointer(pub usize, pub usize);

/// An object, or a chain of pairs.
#[derive(Hash, Serialize)]
pub struct Thing {
    /// The way to it that was found first, such as `xs` or `item 2 of xs`.
    pub name: String,
    /// What a variable's sentence does not already say of it.
    pub says: String,
    #[serde(flatten)]
    pub form: Form,
}

/// A long list or row has only some of its `items`, each with its position.
#[derive(Hash, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Form {
    /// `length` counts the pairs up to its end, or up to one that is drawn elsewhere.
    List {
        length: usize,
        items: Vec<(usize, Cell)>,
        tail: Cell,
        caption: String,
    },
    Row {
        title: String,
        length: usize,
        items: Vec<(usize, Cell)>,
        fields: Vec<String>,
    },
    Procedure {
        parameters: String,
        body: String,
        env: Option<String>,
    },
    Other {
        title: String,
        env: Option<String>,
    },
}

/// The parts of a diagram that the registers hold, and those that the last step stored into.
#[derive(Hash, Serialize)]
pub struct Spotlight {
    pub current: Option<String>,
    pub val: Vec<Pointer>,
    pub clo: Option<Pointer>,
    pub stored_slots: Vec<(String, String)>,
    pub stored_things: Vec<Pointer>,
}
