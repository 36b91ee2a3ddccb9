//! The manual is true: its commands run, they print what it shows, and its links lead somewhere.
//!
//! Each page's commands run in order, through `sh`, in a folder that has a copy of `examples/`.
//!
//! | where a command stands | what is checked |
//! |---|---|
//! | after `$ ` in a `console` block | its output, both streams together |
//! | in an `sh` block, inline, or in an example's comment | that it succeeds |
//! | the same, with a placeholder or a benchmark, or inline with no program | that `--help` has its words |
//!
//! In shown output, a line of `...` stands for any lines, and a final `...` for the rest of its
//! line. `CINQ_BLESS=1` rewrites the outputs that have neither.

mod support;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, thread};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};
use support::{CINQ, Folder, repository};

/// Commands that fetch, build, test or time the project are not run.
const EXEMPT: &[&str] = &["cargo ", "rustup ", "git ", "cd ", "scripts/", ".ci/", "tests/benches/"];

#[test]
fn every_command_does_what_its_page_says() {
    let mut pages = files(&repository(""), &["md"]);
    pages.extend(files(&repository("examples"), &["scm", "mini", "rkt"]));
    let problems: Vec<String> = thread::scope(|scope| {
        let shares = pages.chunks(pages.len().div_ceil(4));
        let check = |share: &[PathBuf]| share.iter().flat_map(|page| check_page(page)).collect();
        let workers: Vec<_> = shares.map(|share| scope.spawn(move || check(share))).collect();
        workers.into_iter().flat_map(|worker| -> Vec<String> { worker.join().unwrap() }).collect()
    });
    assert!(problems.is_empty(), "\n{}\n", problems.join("\n\n"));
}

#[test]
fn every_relative_link_resolves() {
    let mut broken = Vec::new();
    for page in files(&repository(""), &["md"]) {
        for event in markdown(&fs::read_to_string(&page).unwrap()) {
            if let Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) = event
                && !dest_url.contains("://")
            {
                let (file, anchor) = dest_url.split_once('#').unwrap_or((&dest_url, ""));
                let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
                if !(target.exists() && (anchor.is_empty() || has_anchor(&target, anchor))) {
                    broken.push(format!("{}: {dest_url}", name(&page)));
                }
            }
        }
    }
    assert!(broken.is_empty(), "broken links:\n{}", broken.join("\n"));
}

#[test]
fn an_untrue_page_is_noticed() {
    let problems = |text: &str| check(&mut text.to_owned(), &commands_of_page(text), false).len();
    let count = "```console\n$ cargo run -q -- -e '10 20 30'\n";
    assert_eq!(problems(&format!("{count}1...\n...\n30\n```\n`cinq run FILE --json`")), 0);
    for untrue in [
        &format!("{count}10\n20\n```"),
        &format!("{count}...\n20\n```"),
        "```console\n$ cinq -e '(car 1)'\n...\n```",
        "```console\ncinq -e 1\n```",
        "```sh\ncinq run missing.scm\n```",
        "```sh\ncargo build && cinq -e 1\n```",
        "```text\n$ cinq -e 1\n2\n```",
        "`cinq run missing.scm`",
        "`cinq run FILE --jason`",
        "`cinq ran`",
        "`echo 1 | cinq run missing.scm`",
    ] {
        assert_eq!(problems(untrue), 1, "{untrue}");
    }
}

/// A command that a page shows.
struct Shown {
    /// The byte of the page at which it starts.
    at: usize,
    command: String,
    claim: Claim,
}

/// What the page says of it.
enum Claim {
    /// It prints these bytes of the page.
    Prints(Range<usize>),
    Succeeds,
    /// Its subcommand and options exist.
    Exists,
    /// It stands where its output would go unchecked.
    Misplaced,
}

fn check_page(page: &Path) -> Vec<String> {
    let original = fs::read_to_string(page).unwrap();
    let mut text = original.replace("\r\n", "\n");
    let is_markdown = page.extension().is_some_and(|extension| extension == "md");
    let shown = if is_markdown { commands_of_page(&text) } else { commands_of_comments(&text) };
    let bless = env::var_os("CINQ_BLESS").is_some();
    let problems = check(&mut text, &shown, bless);
    if bless && text != original {
        fs::write(page, text).unwrap();
    }
    problems.iter().map(|problem| format!("{}:{problem}", name(page))).collect()
}

/// Returns what is untrue in `text`, except for the outputs that `bless` corrects.
fn check(text: &mut String, shown: &[Shown], bless: bool) -> Vec<String> {
    let folder = Folder::new();
    for example in files(&repository("examples"), &["scm", "mini", "rkt"]) {
        folder.write(&name(&example), fs::read(&example).unwrap());
    }
    let (mut problems, mut corrections) = (Vec::new(), Vec::new());
    for Shown { at, command, claim } in shown {
        let line = text[..*at].matches('\n').count() + 1;
        let mut report = |problem: &str| problems.push(format!("{line}: {command}\n{problem}"));
        let command = with_binary(command);
        match claim {
            Claim::Misplaced => report("belongs after `$ ` in a console block"),
            _ if is_exempt(&command) && cinq_part(&command).is_none() => {}
            _ if is_exempt(&command) => report("needs a line of its own for cinq"),
            Claim::Exists => unknown_word(&folder, &command)
                .into_iter()
                .for_each(|word| report(&format!("has `{word}`, which --help does not"))),
            Claim::Succeeds => match shell(&folder, &command) {
                (true, _) => {}
                (false, output) => report(&format!("fails:\n{output}")),
            },
            Claim::Prints(range) => {
                let (succeeded, output) = shell(&folder, &command);
                let expected: Vec<&str> = text[range.clone()].lines().collect();
                if !succeeded && expected.contains(&"...") {
                    report(&format!("fails, so its output must be shown in full:\n{output}"));
                } else if !fits(&expected, &output.lines().collect::<Vec<_>>()) {
                    if bless && !expected.iter().any(|line| line.ends_with("...")) {
                        corrections.push((range.clone(), output));
                    } else {
                        report(&format!("prints:\n{output}and not:\n{}", expected.join("\n")));
                    }
                }
            }
        }
    }
    corrections.into_iter().rev().for_each(|(range, output)| text.replace_range(range, &output));
    problems
}

fn markdown(text: &str) -> Parser<'_> {
    Parser::new_ext(text, Options::ENABLE_TABLES)
}

fn commands_of_page(text: &str) -> Vec<Shown> {
    let (mut shown, mut language) = (Vec::new(), None);
    for (event, range) in markdown(text).into_offset_iter() {
        match (event, &language) {
            (Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(name))), _) => language = Some(name),
            (Event::Start(Tag::CodeBlock(_)), _) => language = Some("".into()),
            (Event::End(TagEnd::CodeBlock), _) => language = None,
            (Event::Text(_), Some(language)) => {
                shown.extend(commands_of_block(language, &text[range.clone()], range.start));
            }
            (Event::Code(code), _) if cinq_part(&code).is_some() => {
                let claim = if is_complete(&code) { Claim::Succeeds } else { Claim::Exists };
                shown.push(Shown { at: range.start, command: code.into_string(), claim });
            }
            _ => {}
        }
    }
    shown
}

fn commands_of_block(language: &str, block: &str, start: usize) -> Vec<Shown> {
    let mut shown: Vec<Shown> = Vec::new();
    let (mut rest, block_end) = (block, start + block.len());
    while !rest.is_empty() {
        let at = block_end - rest.len();
        let prompted = rest.starts_with("$ ");
        let command = take_command(&mut rest, prompted || language == "sh");
        let (command, end) = (command.trim_start_matches("$ ").trim(), block_end - rest.len());
        let claim = match (language, shown.last_mut()) {
            ("console", _) if prompted => Claim::Prints(end..end),
            ("console", Some(Shown { claim: Claim::Prints(output), .. })) => {
                output.end = end;
                continue;
            }
            ("console", _) => Claim::Misplaced,
            _ if prompted => Claim::Misplaced,
            _ if command.starts_with("cinq ") && is_outline(command) => Claim::Exists,
            ("sh" | "bash" | "shell", _) => Claim::Succeeds,
            _ if cinq_part(command).is_some() && is_complete(command) => Claim::Misplaced,
            _ => continue,
        };
        shown.push(Shown { at, command: command.to_owned(), claim });
    }
    shown
}

/// Takes a line from `rest`, and those that a backslash or `<<END` joins to it if it `may_go_on`.
fn take_command<'a>(rest: &mut &'a str, may_go_on: bool) -> &'a str {
    let mut end = 0;
    for line in rest.split_inclusive('\n') {
        end += line.len();
        let in_document = rest[..end].contains("<<END") && line != "END\n";
        if !(may_go_on && (in_document || line.ends_with("\\\n"))) {
            break;
        }
    }
    let command;
    (command, *rest) = rest.split_at(end);
    command
}

/// An example suggests a command on an indented comment line.
fn commands_of_comments(text: &str) -> Vec<Shown> {
    let suggestion = |(at, _)| {
        let command = take_command(&mut &text[at..], true).replace(";;", "").trim().to_owned();
        Shown { at, command, claim: Claim::Succeeds }
    };
    text.match_indices(";;   cinq ").map(suggestion).collect()
}

/// Whether it is not to be run: it has a word such as `FILE` outside quotes, or is a benchmark.
fn is_outline(command: &str) -> bool {
    let is_capitals = |word: &str| word.len() > 1 && word.chars().all(|c| c.is_ascii_uppercase());
    let unquoted = command.split('\'').step_by(2).collect::<String>();
    let has_placeholder =
        unquoted.contains(['…', '[']) || unquoted.split([' ', '.']).any(is_capitals);
    has_placeholder || unquoted.contains("benches/")
}

/// Whether it names a program, and can be typed as it stands.
fn is_complete(command: &str) -> bool {
    !is_outline(command) && (command.contains('.') || command.contains(" -e "))
}

/// Puts `cinq` in place of the other ways to start it.
fn with_binary(command: &str) -> String {
    let through_cargo = command
        .split_once(" -- ")
        .filter(|(cargo, _)| cargo.starts_with("cargo run") && !cargo.contains("--example"));
    match through_cargo {
        Some((_, arguments)) => format!("cinq {arguments}"),
        None => command.replace("./target/", "target/").replace("target/release/cinq", "cinq"),
    }
}

/// The first command of a pipeline or list that gives cinq arguments.
fn cinq_part(command: &str) -> Option<String> {
    let mut parts = command.split(['&', '|', ';']).map(|part| with_binary(part.trim()));
    parts.find(|part| part.starts_with("cinq "))
}

fn is_exempt(command: &str) -> bool {
    let is_assignment = |word: &&str| word.contains('=');
    let words: Vec<&str> = command.split(' ').skip_while(is_assignment).collect();
    EXEMPT.iter().any(|start| words.join(" ").starts_with(start))
}

/// The subcommand or option of `command` that the binary does not have.
fn unknown_word(folder: &Folder, command: &str) -> Option<String> {
    let arguments = command.split_once("cinq ")?.1;
    let words: Vec<&str> = arguments.split([' ', '[', ']', '=', '\n']).collect();
    let subcommand = words.first().filter(|word| word.starts_with(char::is_lowercase));
    let help = folder.run(&["help", subcommand.unwrap_or(&"run")]);
    if help.status != 0 {
        return subcommand.map(|word| word.to_string());
    }
    let general = folder.run(&["--help"]).stdout;
    let known: Vec<&str> =
        [&help.stdout, &general].iter().flat_map(|text| text.split([' ', ',', '\n'])).collect();
    let unknown = words.into_iter().find(|word| word.starts_with('-') && !known.contains(word));
    unknown.map(str::to_owned)
}

/// Whether `command` succeeds, and what it prints, without spaces at the ends of lines.
fn shell(folder: &Folder, command: &str) -> (bool, String) {
    let mut path = vec![Path::new(CINQ).parent().unwrap().to_owned()];
    path.extend(env::split_paths(&env::var_os("PATH").unwrap()));
    let output = Command::new("sh")
        .args(["-c", &format!("exec 2>&1\n{command}")])
        .current_dir(folder.path(""))
        .env_clear()
        .env("PATH", env::join_paths(path).unwrap())
        .env("HOME", folder.path(""))
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let text = String::from_utf8_lossy(&output.stdout);
    (output.status.success(), text.lines().flat_map(|line| [line.trim_end(), "\n"]).collect())
}

fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        ([], _) => printed.is_empty(),
        (["...", rest @ ..], _) => (0..=printed.len()).any(|skip| fits(rest, &printed[skip..])),
        ([line, rest @ ..], [first, others @ ..]) => {
            let starts_so = line.strip_suffix("...").is_some_and(|start| first.starts_with(start));
            (line.trim_end() == *first || starts_so) && fits(rest, others)
        }
        (_, []) => false,
    }
}

/// Whether a heading of `page` has this anchor, as GitHub spells them.
fn has_anchor(page: &Path, anchor: &str) -> bool {
    let text = fs::read_to_string(page).unwrap();
    text.lines().filter(|line| line.starts_with('#')).any(|heading| {
        let words = heading.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
        words.chars().filter(|&c| c.is_alphanumeric() || "-_".contains(c)).eq(anchor.chars())
    })
}

/// The files under `folder` with one of `extensions`, leaving out what tools have put there.
fn files(folder: &Path, extensions: &[&str]) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
        if !path.is_dir() {
            let wanted = path.extension().is_some_and(|own| extensions.iter().any(|e| own == *e));
            found.extend(wanted.then_some(path));
        } else if !(name.starts_with('.') || ["target", "node_modules"].contains(&&*name)) {
            found.extend(files(&path, extensions));
        }
    }
    found.sort();
    found
}

/// A path as it is written from the top of the repository.
fn name(path: &Path) -> String {
    path.strip_prefix(repository("")).unwrap().display().to_string()
}
