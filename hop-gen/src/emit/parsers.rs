//! The function and the parser type of each start rule.

use super::actions::{self, Actions};
use super::module::Module;
use super::names::{camel_case, distinct, docs, identifier};
use super::{INLINE, RUNTIME, error_type, text_type};
use crate::grammar::{Grammar, RuleId, ValueType};

/// How much of the caller's frame each stack of values starts in, and all together, in units of 16
/// bytes.
const STACK_ROOM: usize = 24;
const MAX_ROOM: usize = 512;

/// A start rule and its names in Rust.
pub struct Start {
    rule: RuleId,
    /// Its place among the start rules.
    number: usize,
    function: String,
    parser: String,
}

/// The start rules of `grammar`.
pub fn starts(grammar: &Grammar) -> Vec<Start> {
    let names = || grammar.starts().map(|rule| &grammar.rules[rule].name);
    let functions = distinct(names().map(|name| identifier(name)));
    let parsers = distinct(names().map(|name| camel_case(name) + "Parser"));
    let all = grammar.starts().enumerate().zip(functions).zip(parsers);
    all.map(|(((number, rule), function), parser)| Start {
        rule,
        number,
        function,
        parser,
    })
    .collect()
}

impl Start {
    /// The parser type and its options, for the private module.
    pub fn parser_type(&self, grammar: &Grammar) -> String {
        let (parser, name) = (&self.parser, &grammar.rules[self.rule].name);
        format!(
            r#"
/// The parser for `{name}`, with its options. It costs nothing to make or to copy.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct {parser}<Schedule = ::hop_runtime::OneThread> {{
    pub(super) schedule: Schedule,
    pub(super) max_depth: rt::MaxDepth,
}}

impl<Schedule: Copy> {parser}<Schedule> {{
    /// Parses large inputs on `count` threads, or with 0 on all cores. Needs the `parallel` feature of hop-runtime.
    pub const fn threads(self, count: usize) -> {parser}<::hop_runtime::Threads>
    where
        Schedule: rt::MayUseThreads,
    {{
        self.with_schedule(::hop_runtime::Threads::new(count, None))
    }}

    /// Refuses a tree more than `depth` nodes deep, before any action runs.
    pub const fn max_depth(self, depth: usize) -> Self {{
        Self {{ max_depth: rt::MaxDepth::new::<Code>(depth), ..self }}
    }}

    #[doc(hidden)]
    pub const fn with_schedule<Other>(self, schedule: Other) -> {parser}<Other> {{
        {parser} {{ schedule, max_depth: self.max_depth }}
    }}
}}
"#
        )
    }

    /// The public function. `private` is the name of the private module.
    pub fn function(&self, grammar: &Grammar, private: &str) -> String {
        let (
            Self {
                function, parser, ..
            },
            rule,
        ) = (self, &grammar.rules[self.rule]);
        format!(
            "\n{}{}pub const fn {function}() -> {private}::{parser} {{\n    \
             {private}::{parser} {{ schedule: {RUNTIME}::ONE_THREAD, max_depth: {RUNTIME}::MaxDepth::NONE }}\n}}\n",
            docs(&rule.docs, &format!("The parser for `{}`.", rule.name)),
            super::ALLOW,
        )
    }

    /// The methods that parse. They name the user's types, so they stand in the user's scope.
    pub fn methods(&self, out: &mut Module, actions: &Actions, private: &str) {
        let (Self { parser, number, .. }, grammar) = (self, actions.grammar);
        let text = text_type(grammar);
        let own_tokens = format!(
            "tokens: impl ::core::iter::IntoIterator<Item = ({private}::TokenKind, ::core::ops::Range<::core::primitive::usize>)>, "
        );
        let request = format!("__hop_request({number}, self.max_depth, input)");
        let with_tokens = format!("__hop_with_tokens({request}, tokens)");
        let variants = [
            ("", "", &request, ""),
            (
                "_tokens",
                &own_tokens,
                &with_tokens,
                " The tokens come from your own lexer, as kinds with byte ranges.",
            ),
        ];

        out.push(format!(
            "\nimpl<HopSchedule: ::hop_runtime::Schedule> {private}::{parser}<HopSchedule> {{"
        ));
        for (suffix, tokens, request, note) in variants {
            out.push(format!(
                r#"
    /// The tree of `input`. No action runs.{note}
    pub fn tree{suffix}<'input>(self, input: &'input {text}, {tokens})
        -> ::core::result::Result<::hop_runtime::Tree<'input, {private}::Rule>, ::hop_runtime::Error>
    {{
        ::hop_runtime::Schedule::tree(self.schedule, {request})
    }}

    /// The value of `input`. Actions run only if all of it is a sentence.{note}
    pub fn parse{suffix}{}<'input>(self, input: &'input {text}, {tokens}"#,
                if grammar.state.is_some() { "_with" } else { "" },
            ));
            actions.state_parameter(out);
            out.push(")\n        -> ::core::result::Result<");
            actions.value_type(out, &ValueType::Rule(self.rule));
            out.push(", ::hop_runtime::Error<");
            error_type(out, grammar);
            out.push(">>\n");
            let evaluation = if grammar.state.is_some() {
                let act = format!(
                    "{INLINE} |stacks, action, site| __hop_act(state, stacks, action, site)"
                );
                format!(
                    "::hop_runtime::Schedule::evaluate_in_order(self.schedule, &mut {request}, stacks, {act})"
                )
            } else {
                out.push(format!(
                    "    where HopSchedule: for<'hop_room> {RUNTIME}::Evaluate<__HopStacks<'hop_room, 'input>, "
                ));
                error_type(out, grammar);
                out.push(">\n");
                let act =
                    format!("{INLINE} |stacks, action, site| __hop_act(stacks, action, site)");
                format!(
                    "{RUNTIME}::Evaluate::evaluate(self.schedule, &mut {request}, stacks, {act})"
                )
            };
            let value = actions.plan.rule_stacks[self.rule]
                .map_or("()".to_owned(), |it| actions::name(it) + ".pop()");
            out.push(format!(
                r"    {{
        let room = &mut {RUNTIME}::room::<{}>();
        let stacks: &mut __HopStacks<'_, 'input> = &mut {RUNTIME}::InRoom::new(room);
        {evaluation}?;
        let {} = stacks;
        ::core::result::Result::Ok({value})
    }}
",
                MAX_ROOM.min(STACK_ROOM * actions.plan.stacks.len()),
                actions.pattern()
            ));
        }
        out.push("}\n");
    }
}
