//! The instruction set. Each row gives an opcode, the function that runs it, and a line that says
//! what it does, which is also how [a listing](super::listing) prints it.
//!
//! In a line, a name in braces is that field of [`Op`](super::op::Op). `{a}`, `{b}` and `{c}` are
//! the first registers in `from`, `{operands}` is all of them, and `{copies}` takes them in pairs.
//! `{to+1}` is the register after `{to}`.

use super::instructions::{data, endings, flow, functions, guards, numbers, stores, variables};
use super::op::Run;

macro_rules! opcodes {
    (|$count:ident| $($name:ident: $run:expr, $line:literal;)*) => {
        /// What an instruction does.
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub(super) enum Opcode {
            $($name,)*
        }

        impl Opcode {
            /// The function that runs it. Some have one for each `count` of operands.
            pub fn run(self, $count: usize) -> Run {
                match self { $(Opcode::$name => $run,)* }
            }

            pub fn line(self) -> &'static str {
                match self { $(Opcode::$name => $line,)* }
            }
        }
    };
}

opcodes! { |count|
    // Registers, variables and environments.
    Constant: data::constant,                     "{to} = {constant}";
    Copy: data::COPY[count / 2],                  "{copies}";
    Global: variables::global,                    "{to} = the global {global}";
    Local: variables::local,                      "{to} = slot {slot} of {a}";
    Outer: variables::outer,                      "{to} = the environment {hops} out from {a}";
    OuterLocal: variables::outer_local,           "{to} = the environment {hops} out from {a}; {to+1} = its slot {slot}";
    Assigned: variables::assigned,                "roll back if {a} has no value yet";
    Extend: variables::EXTEND[count - 1],         "{to} = an environment for {node}, of parent and slots {operands}";
    ExtendListed: variables::extend_listed,       "{to} = an environment for {node}, of parent {a} and slots {list}";
    Letrec: variables::letrec,                    "{to} = the environment and closures of {node}, inside {a}";
    Close: variables::close,                      "{to} = a closure of {node} over {a}";
    ClosureEnv: variables::closure_env,           "{to} = the environment of the closure {a}";

    // Arithmetic. What is not a word or a double goes to `function`.
    Add: numbers::add::<false>,                   "{to} = {a} + {b}";
    AddConstant: numbers::add::<true>,            "{to} = {a} + {constant}";
    Subtract: numbers::subtract::<false>,         "{to} = {a} - {b}";
    SubtractConstant: numbers::subtract::<true>,  "{to} = {a} - {constant}";
    Multiply: numbers::multiply,                  "{to} = {a} * {b}";
    Divide: numbers::divide,                      "{to} = {a} / {b}";
    Quotient: numbers::quotient,                  "{to} = the quotient of {a} by {b}";
    Remainder: numbers::remainder,                "{to} = the remainder of {a} by {b}";
    Modulo: numbers::modulo,                      "{to} = {a} modulo {b}";

    // Data.
    Cons: data::cons,                             "{to} = a pair of {a} and {b}";
    Split: data::split,                           "{to}, {to+1} = the car and cdr of {a}";
    VectorLength: data::vector_length,            "{to} = the length of the vector {a}";
    VectorRef: data::vector_ref,                  "{to} = item {b} of the vector {a}";
    StringLength: data::string_length,            "{to} = the length of the string {a}";
    StringRef: data::string_ref,                  "{to} = character {b} of the string {a}";
    ByteRef: data::byte_ref,                      "{to} = byte {b} of the bytevector {a}";
    Unbox: data::unbox,                           "{to} = the contents of the box {a}";
    CharToInteger: data::char_to_integer,         "{to} = the code of the character {a}";
    Record: data::record,                         "{to} = a {constant} of the fields {list}";
    Field: data::field,                           "{to} = field {slot} of the {constant} {a}";
    Values: data::values,                         "{to} = the multiple values {list}";

    // Stores, which a roll-back undoes.
    SetGlobal: stores::set_global,                "the global {global} = {a}";
    SetLocal: stores::set_local,                  "slot {slot} of {a} = {b}";
    SetCar: stores::set_pair::<0>,                "the car of {a} = {b}";
    SetCdr: stores::set_pair::<1>,                "the cdr of {a} = {b}";
    SetItem: stores::set_item,                    "item {b} of the vector {a} = {c}";
    SetChar: stores::set_char,                    "character {b} of the string {a} = {c}";
    SetByte: stores::set_byte,                    "byte {b} of the bytevector {a} = {c}";
    SetBox: stores::set_box,                      "the contents of the box {a} = {b}";
    SetField: stores::set_field,                  "field {slot} of the {constant} {a} = {b}";
    SetExtent: stores::set_extent,                "the dynamic extent = {a}";

    // The primitives that have no instruction of their own.
    Primitive: functions::CALL[count],            "{to} = {constant} applied to {operands}";
    PrimitiveListed: functions::call_listed,      "{to} = {constant} applied to {list}";
    PrimitiveSpread: functions::call_spread,      "{to} = {constant} applied to {list} and the items of {a}";
    AddWork: functions::add_work,                 "count {constant} more work";
    HeedHost: functions::heed_host,               "if the host is wanted, pause after this path";

    // Guards. One that does not hold takes its side exit.
    IfTrue: guards::if_true,                      "guard {a} is not #f, else {side_exit}";
    IfSort: guards::if_sort,                      "guard {a} is of the sort {sort}, else {side_exit}";
    IfConstant: guards::if_constant,              "guard {a} is {constant}, else {side_exit}";
    IfAlike: guards::if_alike,                    "guard {constant} holds of {a} and {b}, else {side_exit}";
    IfAmong: guards::if_among,                    "guard {a} chooses the case {node}, else {side_exit}";
    IfEqual: numbers::if_equal::<false>,          "guard {a} = {b}, else {side_exit}";
    IfEqualConstant: numbers::if_equal::<true>,   "guard {a} = {constant}, else {side_exit}";
    IfLess: numbers::if_less::<false>,            "guard {a} < {b}, else {side_exit}";
    IfLessConstant: numbers::if_less::<true>,     "guard {a} < {constant}, else {side_exit}";
    IfAtMost: numbers::if_at_most,                "guard {a} <= {b}, else {side_exit}";
    IfNumber: guards::if_number,                  "guard {a} is a number, else {side_exit}";
    IfString: guards::if_string,                  "guard {a} is a string, else {side_exit}";
    IfVector: guards::if_vector,                  "guard {a} is a vector, else {side_exit}";
    IfRecord: guards::if_record,                  "guard {a} is a {constant}, else {side_exit}";
    IfPromise: guards::if_promise,                "guard {a} is a promise, else {side_exit}";
    IfPair: guards::if_pair,                      "guard {a} is a pair, else {side_exit}; {to}, {to+1} = its car and cdr";
    IfClosure: guards::if_closure,                "guard {a} is a closure of {node}, else {side_exit}; {to} = its environment";
    IfForced: guards::if_forced,                  "guard {a} is a forced promise, else {side_exit}; {to} = its value";
    IfDelayed: guards::if_delayed,                "guard {a} is an unforced delay, else {side_exit}; {to} = its thunk";
    SideExit: flow::side_exit,                    "go to {side_exit}";
    RollBack: flow::roll_back,                    "roll back";

    // The frames of a call that is not planned in place.
    Suspend: endings::SUSPEND[count],             "suspend {frames} with {operands}, to resume at {entry}";
    SuspendListed: endings::suspend_listed,       "suspend {frames} with {list}, to resume at {entry}";
    Resume: endings::resume_of(count),            "resume {frames}";

    // The ends of a path, which count its cost.
    Return: endings::return_,                     "return {a}";
    Jump: endings::JUMP[count / 2],               "{copies}jump to {entry}";
    Capture: endings::CAPTURE[count / 2],         "{copies}r0 = CTX as a continuation; jump to {entry}";
    Call: endings::CALL[count / 2],               "{copies}call {to} on the registers below it, for {node}";
    LeaveEvaluating: endings::leave_evaluating,   "leave step() to evaluate {node} in {a}";
    LeaveGiving: endings::leave_giving,           "leave step() to give {a}";
    LeaveCalling: endings::leave_calling,         "leave step() to apply {a} to {list}, for {node}";
}
