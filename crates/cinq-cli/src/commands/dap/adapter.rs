//! Which request does what, from `initialize` to `disconnect`.

use std::path::PathBuf;

use cinq::Move;
use cinq_session::text::cut;
use serde_json::{Value, json};

use super::Args;
use super::arguments::{Answer, Arguments, Refusal, refuse};
use super::breakpoints::Breakpoints;
use super::client::{Client, THREAD};
use super::inspect::Inspector;
use super::launch::Launch;
use super::run::Run;
use super::sources::Sources;
use super::wire::Message;

pub struct Adapter<'a> {
    defaults: &'a Args,
    /// The folder in which the adapter was started.
    home: PathBuf,
    client: Client,
    sources: Sources,
    breakpoints: Breakpoints,
    inspector: Inspector,
    run: Option<Run>,
    /// The arguments of the last launch, for a restart that brings none.
    configuration: Value,
    /// Whether the client has set its first breakpoints. No run starts before that.
    is_configured: bool,
}

impl Adapter<'_> {
    pub fn new(defaults: &Args, client: Client) -> Adapter<'_> {
        Adapter {
            defaults,
            home: std::env::current_dir().unwrap_or_default(),
            client,
            sources: Sources::default(),
            breakpoints: Breakpoints::default(),
            inspector: Inspector::default(),
            run: None,
            configuration: Value::Null,
            is_configured: false,
        }
    }

    pub fn has_client(&self) -> bool {
        self.client.is_present()
    }

    pub fn is_moving(&self) -> bool {
        self.run.as_ref().is_some_and(Run::is_moving)
    }

    /// Makes a slice of the move in progress, if there is one.
    pub fn travel(&mut self) {
        if let Some(run) = self.run.as_mut().filter(|run| run.is_moving()) {
            self.inspector.forget();
            run.travel(&mut self.breakpoints, &mut self.client);
        }
    }

    pub fn answer(&mut self, Message { seq, command, arguments }: Message) {
        self.client.hold_events();
        let is_last = command == "disconnect" && arguments.is_ok();
        let answer = arguments.map_or_else(refuse, |given| self.obey(&command, Arguments(&given)));
        self.client.respond(seq, &command, answer);
        if is_last {
            self.client.hang_up();
        }
    }

    fn obey(&mut self, command: &str, arguments: Arguments) -> Answer {
        let Adapter { client, sources, breakpoints, inspector, run, .. } = self;
        match command {
            "initialize" => {
                sources.agree(arguments)?;
                client.event("initialized", Value::Null);
                Ok(capabilities())
            }
            "launch" if run.is_some() => refuse("a program has been launched already"),
            "launch" => self.launch(arguments.0.clone()),
            "restart" => {
                launched(run)?;
                let latest = arguments.optional("arguments")?;
                self.launch(latest.unwrap_or_else(|| self.configuration.clone()))
            }
            "attach" => refuse("cinq cannot attach to a process: launch a program or a snapshot"),
            "configurationDone" => {
                self.is_configured = true;
                self.start()
            }
            "terminate" => launched(run)?.terminate(client),
            "disconnect" => Ok(Value::Null),

            "setBreakpoints" => breakpoints.set_lines(arguments, sources, run.as_mut()),
            "setFunctionBreakpoints" => breakpoints.set_calls(arguments, run.as_mut()),
            "setExceptionBreakpoints" => breakpoints.set_raises(arguments, run.as_mut()),

            "continue" => launched(run)?.go(Move::Continue),
            "reverseContinue" => launched(run)?.go(Move::ReverseContinue),
            "next" => launched(run)?.go(step(arguments, Move::Over, Move::Step(1))?),
            "stepIn" => launched(run)?.go(step(arguments, Move::Into, Move::Step(1))?),
            "stepOut" => launched(run)?.go(Move::Out),
            "stepBack" => launched(run)?.go(step(arguments, Move::ReverseOver, Move::Back(1))?),
            "pause" => launched(run)?.pause(client),

            "threads" => Ok(json!({ "threads": [{ "id": THREAD, "name": "machine" }] })),
            "source" => sources.content(arguments),
            "exceptionInfo" => launched(run)?.exception_info(),
            "stackTrace" => inspector.stack(arguments, launched(run)?, sources),
            "scopes" => inspector.scopes(arguments, launched(run)?.stopped()?),
            "variables" => inspector.variables(arguments, launched(run)?.stopped()?),
            "evaluate" => match launched(run)? {
                run if run.is_reading() && arguments.0["context"] == "repl" => {
                    run.give_line(arguments.required("expression")?)
                }
                run => inspector.evaluate(arguments, run.stopped()?, client),
            },
            _ => refuse(format!("cinq does not know the request `{}`", cut(command, 80))),
        }
    }

    /// Loads the program from its file. If that fails, an earlier run stays as it is.
    fn launch(&mut self, configuration: Value) -> Answer {
        let launch = Launch::load(&configuration, self.defaults, &self.home, &mut self.client);
        let launch = launch.inspect_err(|refusal| {
            if let Refusal::Error(error) = refusal {
                self.client.print("stderr", &error.report(false));
            }
        })?;
        if self.run.take().is_some() {
            self.client.event("continued", json!({ "threadId": THREAD }));
        }
        self.configuration = configuration;
        self.inspector.forget_run();
        self.sources.look_beside(&launch.origin);
        let run = self.run.insert(Run::new(launch));
        self.breakpoints.place_all(&self.sources, run, &mut self.client);
        self.start()
    }

    fn start(&mut self) -> Answer {
        if let Some(run) = self.run.as_mut().filter(|_| self.is_configured) {
            run.start(&mut self.client)?;
        }
        Ok(Value::Null)
    }
}

fn launched(run: &mut Option<Run>) -> Answer<&mut Run> {
    run.as_mut().map_or_else(|| refuse("no program has been launched"), Ok)
}

fn step(arguments: Arguments, by_line: Move, by_transition: Move) -> Answer<Move> {
    let is_fine = arguments.optional("granularity")? == Some("instruction");
    Ok(if is_fine { by_transition } else { by_line })
}

fn capabilities() -> Value {
    json!({
        "supportsConfigurationDoneRequest": true,
        "supportsRestartRequest": true,
        "supportsTerminateRequest": true,
        "supportsStepBack": true,
        "supportsSteppingGranularity": true,
        "supportsFunctionBreakpoints": true,
        "supportsConditionalBreakpoints": true,
        "supportsHitConditionalBreakpoints": true,
        "supportsLogPoints": true,
        "supportsDelayedStackTraceLoading": true,
        "supportsEvaluateForHovers": true,
        "supportsClipboardContext": true,
        "supportsExceptionInfoRequest": true,
        "supportsExceptionFilterOptions": true,
        "exceptionBreakpointFilters": [{
            "filter": super::breakpoints::RAISED,
            "label": "Every raise",
            "description": "Also stop where an exception is raised that has a handler",
            "default": false,
            "supportsCondition": true,
        }],
    })
}
