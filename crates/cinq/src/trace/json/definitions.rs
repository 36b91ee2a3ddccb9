//! The definitions of a header or a record, as JSON.

use super::{List, Writer};
use crate::trace::encoder::Later;
use crate::trace::format::{Binding, Definitions, Env, Exp, Frame, Object, Source};
use crate::trace::ids::Thing;

impl Writer<'_, '_, '_> {
    pub(super) fn definitions(&mut self, new: &Definitions, later: &Later) {
        let mut frames = List::new(r#","frames":["#);
        self.each(&mut frames, &new.frames, Writer::frame);
        for left in &later.frames {
            let Writer { json, encoder } = self;
            encoder.describe_later(left, |encoder, frame| {
                let goes_on = frames.next(json);
                Writer { json, encoder }.frame(frame);
                goes_on
            });
        }
        frames.close(self.json);

        let mut envs = List::new(r#","envs":["#);
        self.each(&mut envs, &new.envs, Writer::env);
        for &handle in &later.things {
            if let (id, Thing::Env(env)) = self.encoder.known.ids.resolve(handle)
                && envs.next(self.json)
            {
                let env = self.encoder.describe_env(id, env);
                self.env(&env);
            }
        }
        envs.close(self.json);

        let mut objects = List::new(r#","objects":["#);
        self.each(&mut objects, &new.objects, Writer::object);
        for &handle in &later.things {
            if let (id, Thing::Object(value)) = self.encoder.known.ids.resolve(handle)
                && objects.next(self.json)
            {
                let object = self.encoder.object(id, value);
                self.object(&object);
            }
        }
        objects.close(self.json);

        if !new.exps.is_empty() {
            self.all(r#","exps":["#, &new.exps, Writer::exp);
        }
        if !new.sources.is_empty() {
            self.all(r#","sources":["#, &new.sources, Writer::source);
        }
    }

    pub(super) fn bindings(&mut self, opening: &str, bindings: &[Binding]) {
        self.all(opening, bindings, |writer, binding| {
            writer.json.string(r#"{"name":"#, &binding.name);
            writer.value(r#","value":"#, &binding.value);
            writer.json.raw("}");
        });
    }

    pub(super) fn object(&mut self, object: &Object) {
        self.json.number(r#"{"id":"#, object.id).word(r#","kind":"#, object.kind);
        if let Some(name) = &object.name {
            self.json.string(r#","name":"#, name);
        }
        if let Some(text) = &object.text {
            self.json.string(r#","text":"#, text);
        }
        if let Some(items) = &object.items {
            self.values(r#","items":["#, items);
        }
        if let Some(fields) = &object.fields {
            self.all(r#","fields":["#, fields, |writer, name| _ = writer.json.string("", name));
        }
        self.json.optional(r#","exp":"#, object.exp).optional(r#","env":"#, object.env);
        self.json.optional(r#","ctx":"#, object.ctx).raw("}");
    }

    fn frame(&mut self, frame: &Frame) {
        let json = &mut self.json;
        json.number(r#"{"id":"#, frame.id).number(r#","below":"#, frame.below);
        json.word(r#","tag":"#, frame.tag).number(r#","form":"#, frame.form);
        json.number(r#","hole":"#, frame.hole).optional(r#","continues":"#, frame.continues);
        if !frame.values.is_empty() {
            self.values(r#","values":["#, &frame.values);
        }
        self.json.optional(r#","env":"#, frame.env).string(r#","text":"#, &frame.texts.text);
        self.json.string(r#","waiting":"#, &frame.texts.waiting).raw("}");
    }

    fn env(&mut self, env: &Env) {
        self.json.number(r#"{"id":"#, env.id).number(r#","parent":"#, env.parent);
        self.json.number(r#","exp":"#, env.exp);
        if let Some(name) = &env.name {
            self.json.string(r#","name":"#, name);
        }
        self.bindings(r#","bindings":["#, &env.bindings);
        self.json.raw("}");
    }

    fn exp(&mut self, exp: &Exp) {
        let json = &mut self.json;
        match exp {
            Exp::Library { id, library } => {
                json.number(r#"{"id":"#, *id).string(r#","library":"#, library);
            }
            Exp::Written { id, text, source, start, end, line, column } => {
                json.number(r#"{"id":"#, *id).string(r#","text":"#, text);
                json.number(r#","source":"#, *source);
                json.number(r#","start":"#, *start).number(r#","end":"#, *end);
                json.number(r#","line":"#, *line).number(r#","column":"#, *column);
            }
        }
        json.raw("}");
    }

    fn source(&mut self, source: &Source) {
        self.json.number(r#"{"id":"#, source.id).string(r#","name":"#, &source.name);
        self.json.string(r#","text":"#, &source.text).raw("}");
    }
}
