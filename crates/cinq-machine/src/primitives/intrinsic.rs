//! The identities by which the fused runner knows some primitives.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{Primitive, TABLE};

/// What a primitive does, for a planner that has instructions to do the same. Primitives that are
/// one procedure under several names share an intrinsic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Intrinsic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
    Modulo,
    Increment,
    Decrement,
    Square,
    CompareNumbers(Relation),
    CompareChars(Relation),
    CompareStrings(Relation),
    IsZero,
    IsPositive,
    IsNegative,
    IsEven,
    IsOdd,

    Not,
    IsNull,
    IsPair,
    IsSymbol,
    IsChar,
    IsEof,
    IsString,
    IsVector,
    IsNumber,
    Eq,
    Eqv,
    Equal,

    Cons,
    List,
    Select(Selectors),
    Values,
    ValuesToList,
    ListEnd,
    Optional,
    VectorLength,
    VectorRef,
    StringLength,
    StringRef,
    ByteRef,
    CharToInteger,
    Box,
    Unbox,
    Extent,

    SetCar,
    SetCdr,
    SetBox,
    VectorSet,
    StringSet,
    ByteSet,
    SetExtent,

    Apply,
    CallCc,
    Force,
    StreamCar,
    StreamCdr,
}

/// What a comparison asks of each operand and the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Relation {
    Equal,
    Less,
    Greater,
    AtMost,
    AtLeast,
}

/// A composition of `car` and `cdr`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Selectors {
    /// A bit for each, set for `cdr`. The lowest is applied first.
    cdrs: u16,
    length: u8,
}

impl Selectors {
    pub const CAR: Selectors = Selectors::item(0);
    pub const CDR: Selectors = Selectors { cdrs: 1, length: 1 };

    /// The item of a list at `index`.
    pub const fn item(index: u8) -> Selectors {
        Selectors { cdrs: (1 << index) - 1, length: index + 1 }
    }

    /// What a name such as `cadr` spells.
    pub const fn spelt(name: &str) -> Selectors {
        let (name, mut selectors) = (name.as_bytes(), Selectors { cdrs: 0, length: 0 });
        while (selectors.length as usize) < name.len() - 2 {
            selectors.length += 1;
            selectors.cdrs = selectors.cdrs << 1 | (name[selectors.length as usize] == b'd') as u16;
        }
        selectors
    }

    /// For each in the order of applying them, whether it is `cdr`.
    pub fn cdrs(self) -> impl Iterator<Item = bool> {
        (0..self.length).map(move |index| self.cdrs >> index & 1 == 1)
    }
}

impl Intrinsic {
    /// A primitive that is declared to be this.
    pub fn primitive(self) -> Primitive {
        static PRIMITIVES: LazyLock<FxHashMap<Intrinsic, Primitive>> = LazyLock::new(|| {
            let all = (0..TABLE.len() as u64).rev().map(Primitive);
            all.filter_map(|primitive| Some((primitive.definition().intrinsic?, primitive)))
                .collect()
        });
        PRIMITIVES[&self]
    }
}
