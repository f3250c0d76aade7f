//! Notes on the program around a grammar: how it calls the parser, and what it could notice.

use hop_gen::internal::collections::index::IdVec;
use hop_gen::internal::emit::names::identifier;

use crate::attributes;
use crate::code::Code;
use crate::failure::Failure;
use crate::grammar::RuleId;
use crate::interface::Interface;
use crate::macros::Expanded;
use crate::report::Report;
use crate::syntax::{Alternative, File};
use crate::tokens::Tokens;

/// The words of a type that an action cannot change anything through.
const PLAIN: &str = "& [ ] bool char str String u8 u16 u32 u64 usize i8 i16 i32 i64 isize f32 f64";

pub struct Advice<'a, 'file> {
    pub file: &'a File,
    pub interface: &'a Interface<'file>,
    pub failure: &'a Failure,
    pub expanded: &'a Expanded<'file>,
    pub names: &'a IdVec<RuleId, String>,
    pub tokens: &'a Tokens,
}

impl Advice<'_, '_> {
    pub fn give(&self, report: &mut Report) {
        let build = "build.rs calls `hop_gen::build()`, and `lalrpop_mod!` becomes \
                     `hop_runtime::hop_mod!`";
        report.note(None, build);
        self.calls(report);
        self.errors(report);
        self.timing(report);
        for attribute in &self.file.module_attributes {
            let message = "a `.hop` file has no `#![...]`: put it in `hop_mod!`, as `#[...]`";
            report.note(attribute.span, message);
        }
    }

    fn calls(&self, report: &mut Report) {
        let input = if self.interface.tokens.is_some() {
            "tokens"
        } else {
            "text"
        };
        let written = Vec::from_iter(self.file.header.parameters.iter().map(|it| &*it.0.text));
        let old = [&written[..], &[input]].concat().join(", ");
        let parameters = &self.interface.parameters;
        // The one that the import adds is the text.
        let given =
            (parameters.iter()).map(|(name, _)| if written.contains(name) { name } else { input });
        let new = Vec::from_iter([input].into_iter().chain(given)).join(", ");
        let with = if parameters.is_empty() { "" } else { "_with" };
        let types = self.type_arguments();

        let recovers = self.expanded.recovers;
        let method = if recovers {
            "parse_recovering"
        } else {
            "parse"
        };
        for &id in &self.expanded.order {
            let rule = &self.expanded.rules[id];
            let Some(visibility) = rule.source.visibility.as_ref().filter(|_| rule.is_public)
            else {
                continue;
            };
            let (name, function) = (&rule.source.name.text, identifier(&self.names[id]));
            let call = format!(
                "`{name}Parser::new().parse({old})` becomes \
                 `{function}().{method}{with}{types}({new})`"
            );
            report.note(None, call);
            if visibility.text != "pub" {
                let message = "a start rule is just `pub`: restrict its module, in `hop_mod!`";
                report.note(visibility.span, message);
            }
        }
        if recovers {
            let message = format!(
                "`{method}{with}` returns the value, if there is one, and the syntax errors that \
                 `!` gave to actions; it repairs the input in its own way. `parse{with}` stops at \
                 the first error"
            );
            report.note(None, message);
        }
    }

    /// `::<T, U>`, if the arguments of a call may leave some type parameter open.
    fn type_arguments(&self) -> String {
        let types = Vec::from_iter(self.interface.type_parameters());
        let parameters = &self.interface.parameters;
        let is_implied = |name: &&str| parameters.iter().any(|it| Code::new(&it.1).has(name));
        if types.iter().all(is_implied) {
            return String::new();
        }
        format!("::<{}>", types.join(", "))
    }

    fn errors(&self, report: &mut Report) {
        let own = self.failure.error_type.as_deref();
        let error_type = match (own, self.interface.own_location()) {
            (None, None) => String::new(),
            (Some(own), None) => format!("<{own}>"),
            (own, Some(location)) => format!("<{}, {location}>", own.unwrap_or("_")),
        };
        let mut message = format!(
            "an error is a `hop_runtime::Error{error_type}`, with `kind()`, `span()` and \
             `expected()`"
        );
        if self.interface.tokens.is_some() {
            message += "; `token_index()` counts the tokens before the one at fault";
        }
        if own.is_some() {
            let source = match self.interface.tokens {
                Some(_) => "the lexer or an action",
                None => "an action",
            };
            message += &format!("; `into_action_error()` gives that of {source}");
        }
        report.note(None, message);

        let mut spellings = self.tokens.spellings.iter();
        if let Some((old, new)) = spellings.find(|(old, new)| old.to_string() != **new) {
            let message =
                format!("`expected()` has Hop's names for tokens, as `{new}` for `{old}`");
            report.note(None, message);
        }

        let user_error = self.interface.user_error();
        match (self.failure.needs_parse_error, self.failure.first_question) {
            (Some(span), _) => {
                let message = format!(
                    "this action may fail with any `ParseError`, so that stays the `error` type; \
                     once all fail with `{user_error}`, name that and drop lalrpop-util"
                );
                report.note(span, message);
            }
            (None, Some(span)) => {
                let whole = self.interface.lalrpop_type("ParseError");
                let message = format!(
                    "a `?` in a `=>?` action now converts to `{user_error}`; if one needs \
                     lalrpop's type, write `error {whole};`"
                );
                report.note(span, message);
            }
            (None, None) => {}
        }
    }

    /// lalrpop runs each action as it reduces, and Hop runs them all at the end.
    fn timing(&self, report: &mut Report) {
        let is_plain = |word: &str| word.starts_with('\'') || PLAIN.split(' ').any(|it| it == word);
        let mut is_order_seen = false;
        for (name, its_type) in &self.file.header.parameters {
            let code = Code::new(&its_type.text);
            if code.tokens().all(is_plain) || !self.interface.has_parameter(&name.text) {
                continue;
            }
            is_order_seen = true;
            let mut message = format!(
                "warning: actions run only once the whole input is read, so `{}` is not changed \
                 before a syntax error",
                name.text
            );
            if self.interface.tokens.is_some() && !code.has("mut") {
                message += ", and a lexer that shares it sees no change";
            }
            report.note(name.span, message);
        }
        if self.interface.tokens.is_some() {
            let message = "warning: the lexer runs to its end before any action, so no action can \
                           steer it, and it is read past a syntax error";
            report.note(None, message);
        }

        if let Some(first) = self.file.alternatives().find(|it| it.is_fallible()) {
            is_order_seen = true;
            let message = "warning: a `=>?` action fails only in input with no syntax error; \
                           lalrpop reported whichever it met first";
            report.note(first.action.as_ref().map(|it| it.span), message);
        }

        let has_code = |it: &Alternative| it.code().is_some();
        let mut inlined = (self.file.rules.iter())
            .filter(|rule| rule.alternatives.iter().any(has_code))
            .filter_map(|rule| attributes::find(&rule.attributes, "inline"));
        if let Some(first) = inlined.next().filter(|_| is_order_seen) {
            let message = "warning: the actions of `#[inline]` rules now run in the order of the \
                           input; lalrpop put each off until just before that of its user";
            report.note(first.span, message);
        }
    }
}
