//! Making, telling apart and closing ports, and the files behind them.

use super::{Definition, args};
use crate::Machine;
use crate::ctx::extent;
use crate::heap::{Object, Port, Stream, TextInput};
use crate::print::cut;
use crate::request::{Answer, Request};
use crate::stop::{Fault, FaultKind, Outcome};
use crate::value::{Console, Value};

pub(super) const DEFINITIONS: &[Definition] = &[
    Definition::effect("current-input-port", 0, 0, |m, _| Ok(current(m, Console::INPUT))),
    Definition::effect("current-output-port", 0, 0, |m, _| Ok(current(m, Console::OUTPUT))),
    Definition::effect("current-error-port", 0, 0, |m, _| Ok(current(m, Console::ERROR))),
    Definition::pure("port?", 1, 1, |m, args| is(m, args[0], |_| true)),
    Definition::pure("input-port?", 1, 1, |m, args| is(m, args[0], |port| port.input)),
    Definition::pure("output-port?", 1, 1, |m, args| is(m, args[0], |port| !port.input)),
    Definition::pure("textual-port?", 1, 1, |m, args| is(m, args[0], |port| port.textual)),
    Definition::pure("binary-port?", 1, 1, |m, args| is(m, args[0], |port| !port.textual)),
    Definition::pure("input-port-open?", 1, 1, |m, args| is_open(m, args[0], true)),
    Definition::pure("output-port-open?", 1, 1, |m, args| is_open(m, args[0], false)),
    Definition::effect("close-port", 1, 1, |m, args| close(m, args[0], None)),
    Definition::effect("close-input-port", 1, 1, |m, args| close(m, args[0], Some(true))),
    Definition::effect("close-output-port", 1, 1, |m, args| close(m, args[0], Some(false))),
    Definition::pure("open-input-string", 1, 1, |m, args| {
        let text = args::string(m, args[0])?;
        Ok(open(m, text_input(text)))
    }),
    Definition::pure("open-input-bytevector", 1, 1, |m, args| {
        let bytes = args::bytevector(m, args[0])?.to_vec();
        m.heap.add_work(bytes.len());
        Ok(open(m, Stream::BinaryInput(bytes, 0)))
    }),
    Definition::pure("open-output-string", 0, 0, |m, _| {
        Ok(open(m, Stream::TextOutput(String::new())))
    }),
    Definition::pure("open-output-bytevector", 0, 0, |m, _| {
        Ok(open(m, Stream::BinaryOutput(Vec::new())))
    }),
    Definition::pure("get-output-string", 1, 1, get_output_string),
    Definition::pure("get-output-bytevector", 1, 1, get_output_bytevector),
    Definition::effect("open-input-file", 1, 1, |m, args| {
        let text = String::from_utf8_lossy(&read_file(m, args[0])?).into_owned();
        Ok(open(m, text_input(text.strip_prefix('\u{feff}').map(str::to_owned).unwrap_or(text))))
    }),
    Definition::effect("open-binary-input-file", 1, 1, |m, args| {
        let bytes = read_file(m, args[0])?;
        Ok(open(m, Stream::BinaryInput(bytes, 0)))
    }),
    Definition::effect("open-output-file", 1, 2, |m, args| create(m, args, Stream::TextFile)),
    Definition::effect("open-binary-output-file", 1, 2, |m, args| {
        create(m, args, Stream::BinaryFile)
    }),
    Definition::effect("file-exists?", 1, 1, |m, args| {
        let answer = ask_file(m, &args::string(m, args[0])?, "look for", Request::FileExists)?;
        Ok(matches!(answer, Answer::Integer(1)).into())
    }),
    Definition::effect("delete-file", 1, 1, |m, args| {
        ask_file(m, &args::string(m, args[0])?, "delete", Request::DeleteFile)?;
        Ok(Value::Unspecified)
    }),
];

/// What sort of port something is.
#[derive(Clone, Copy)]
pub(super) struct Traits {
    pub input: bool,
    pub textual: bool,
    pub open: bool,
}

pub(super) fn traits(m: &Machine, value: Value) -> Option<Traits> {
    if let Value::Console(console) = value {
        return Some(Traits { input: console == Console::INPUT, textual: true, open: true });
    }
    let Object::Port(port) = m.heap.object(value)? else { return None };
    let (input, textual) = match port.stream {
        Stream::TextInput(_) => (true, true),
        Stream::BinaryInput(..) => (true, false),
        Stream::TextOutput(_) | Stream::TextFile(_) => (false, true),
        Stream::BinaryOutput(_) | Stream::BinaryFile(_) => (false, false),
    };
    Some(Traits { input, textual, open: port.open })
}

/// The port that was `given`, or else the current one, checked to be open and of the right sort.
pub(super) fn usable(
    m: &Machine,
    given: Option<&Value>,
    input: bool,
    textual: bool,
) -> Outcome<Value> {
    let console = if input { Console::INPUT } else { Console::OUTPUT };
    let port = given.copied().unwrap_or_else(|| current(m, console));
    match traits(m, port).filter(|port| (port.input, port.textual) == (input, textual)) {
        Some(Traits { open: true, .. }) => Ok(port),
        Some(_) => Fault::new(FaultKind::File, "the port is closed:", &[port]).into(),
        None => {
            let content = if textual { "textual" } else { "binary" };
            let direction = if input { "input" } else { "output" };
            args::expected(&format!("a {content} {direction} port"), port)
        }
    }
}

/// The stream of a port other than the console's.
pub(super) fn stream(m: &Machine, port: Value) -> Option<&Stream> {
    let Object::Port(port) = m.heap.object(port)? else { return None };
    Some(&port.stream)
}

pub(super) fn stream_mut(m: &mut Machine, port: Value) -> Option<&mut Stream> {
    let Value::Object(port) = port else { return None };
    let Object::Port(port) = m.heap.object_mut(port) else { return None };
    Some(&mut port.stream)
}

/// The procedure that `parameterize` takes for the port that starts as `console`.
fn parameter(console: Console) -> Option<Value> {
    super::lookup(match console {
        Console::INPUT => "current-input-port",
        Console::OUTPUT => "current-output-port",
        _ => "current-error-port",
    })
}

pub(super) fn is_port_parameter(value: Value) -> bool {
    [Console::INPUT, Console::OUTPUT, Console::ERROR].map(parameter).contains(&Some(value))
}

/// The current port that starts as `console`.
pub(super) fn current(m: &Machine, console: Console) -> Value {
    let key = (m.extent != Value::Nil).then(|| parameter(console)).flatten();
    let bound = key.and_then(|key| extent::parameter(&m.heap, m.extent, key));
    bound.unwrap_or(Value::Console(console))
}

/// Asks the host to do something to a file. A refusal is a file error that uses `verb`.
pub(super) fn ask_file(
    m: &Machine,
    path: &str,
    verb: &str,
    request: impl FnOnce(String) -> Request,
) -> Outcome<Answer> {
    match m.ask(request(path.to_owned()))? {
        Answer::Refused(why) => {
            let message = format!("cannot {verb} {:?}: {why}", cut(path.to_owned(), 200));
            Fault::new(FaultKind::File, message, &[]).into()
        }
        answer => Ok(answer),
    }
}

fn is(m: &Machine, value: Value, holds: fn(Traits) -> bool) -> Outcome<Value> {
    Ok(traits(m, value).is_some_and(holds).into())
}

fn is_open(m: &Machine, value: Value, input: bool) -> Outcome<Value> {
    let Some(port) = traits(m, value) else { return args::expected("a port", value) };
    Ok((port.open && port.input == input).into())
}

/// The console stays open.
fn close(m: &mut Machine, value: Value, input: Option<bool>) -> Outcome<Value> {
    if traits(m, value).is_none_or(|port| input == Some(!port.input)) {
        let sort = input.map(|input| if input { "an input port" } else { "an output port" });
        return args::expected(sort.unwrap_or("a port"), value);
    }
    if let Value::Object(port) = value
        && let Object::Port(port) = m.heap.object_mut(port)
    {
        port.open = false;
    }
    Ok(Value::Unspecified)
}

fn open(m: &mut Machine, stream: Stream) -> Value {
    m.heap.allocate(Object::Port(Box::new(Port { open: true, stream })))
}

fn text_input(text: String) -> Stream {
    Stream::TextInput(TextInput { text, ..TextInput::default() })
}

fn read_file(m: &Machine, path: Value) -> Outcome<Vec<u8>> {
    match ask_file(m, &args::string(m, path)?, "read", Request::ReadFile)? {
        Answer::Bytes(bytes) => {
            m.heap.add_work(bytes.len());
            m.reserve(bytes.len()).map(|()| bytes.to_vec())
        }
        _ => Fault::new(FaultKind::File, "the host gave no contents for", &[path]).into(),
    }
}

/// As in MIT Scheme, a second argument of `#t` keeps what the file holds.
fn create(m: &mut Machine, args: &[Value], stream: fn(String) -> Stream) -> Outcome<Value> {
    let path = args::string(m, args[0])?;
    if args.get(1) == Some(&Value::True) {
        ask_file(m, &path, "write", |path| Request::AppendFile(path, Vec::new()))?;
    } else {
        ask_file(m, &path, "create", Request::CreateFile)?;
    }
    Ok(open(m, stream(path)))
}

fn get_output_string(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let Some(Stream::TextOutput(text)) = stream(m, args[0]) else {
        return args::expected("a port made by open-output-string", args[0]);
    };
    m.reserve(text.len() * size_of::<char>())?;
    Ok(m.heap.allocate(Object::String(text.chars().collect())))
}

fn get_output_bytevector(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let Some(Stream::BinaryOutput(bytes)) = stream(m, args[0]) else {
        return args::expected("a port made by open-output-bytevector", args[0]);
    };
    m.reserve(bytes.len())?;
    Ok(m.heap.allocate(Object::Bytevector(bytes.clone())))
}
