//! Tables to Rust.
//!
//! A module has three parts. A private module with a clean prelude holds the tables, the lexer and
//! the public types. A function for each start rule stands beside it. An unnamed constant holds all
//! that names the user's types.

mod actions;
mod data;
mod kinds;
pub mod lexer;
pub mod module;
pub mod names;
mod parsers;
mod steps;
pub mod text;

use actions::Actions;
use module::{Module, Piece};

use crate::grammar::Grammar;
use crate::pipeline::Compiled;

/// The version of the tables and of the runtime items that generated code names. `generated!`
/// checks it.
const FORMAT: u32 = 1;

const RUNTIME: &str = "::hop_runtime::internal";

/// For code that folds to little once its constant arguments are known. Unoptimised, it would only
/// be copied.
const INLINE: &str = "#[cfg_attr(not(debug_assertions), inline(always))]";

/// Keeps the user's lint levels off code that they did not write.
const ALLOW: &str = "#[allow(dead_code, unused_imports, unused_variables, unused_mut, unused_parens, unused_braces, \
    unused_qualifications, unused_lifetimes, unused_results, unused_labels, unused_assignments, single_use_lifetimes, \
    unreachable_pub, unreachable_code, unreachable_patterns, non_camel_case_types, non_snake_case, private_interfaces, \
    private_bounds, unnameable_types, trivial_casts, trivial_numeric_casts, let_underscore_drop, \
    clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]\n";

/// The items of a grammar's module.
pub fn module(compiled: &Compiled) -> Module {
    let Compiled { grammar, plan, .. } = compiled;
    let starts = parsers::starts(grammar);
    // Named after a start rule, so that two grammars can stand in one module.
    let first = grammar.starts().next().expect("there is a start rule");
    let private = format!(
        "__hop_{}",
        grammar.rules[first].name.trim_start_matches("r#")
    );
    let actions = Actions { grammar, plan };

    let mut out = Module::default();
    out.push(format!("::hop_runtime::generated! {{ format {FORMAT};\n"));
    for item in &grammar.uses {
        out.push(
            "#[allow(hidden_glob_reexports, clippy::wildcard_imports, clippy::enum_glob_use)]\n",
        );
        out.pieces.push(Piece::User(item.clone()));
        out.push("\n");
    }
    out.push(format!(
        "\n#[allow(unused_imports, unreachable_pub, ambiguous_glob_reexports, clippy::wildcard_imports)]\npub use self::{private}::*;\n"
    ));
    starts
        .iter()
        .for_each(|start| out.push(start.function(grammar, &private)));

    out.push(format!("\n{ALLOW}const _: () = {{\n"));
    actions.write(&mut out);
    requests(&mut out, compiled, &private);
    starts
        .iter()
        .for_each(|start| start.methods(&mut out, &actions, &private));
    out.push("};\n");

    out.push(format!("\n{ALLOW}mod {private} {{\nuse {RUNTIME} as rt;\n"));
    out.push(kinds::enums(grammar, text_type(grammar)));
    starts
        .iter()
        .for_each(|start| out.push(start.parser_type(grammar)));
    out.push(data::tables(&compiled.tables));
    out.push(steps::code(&compiled.tables));
    out.push(lexer::private_items(&compiled.lexer));
    out.push("}\n}\n");
    out
}

/// The functions that put the runtime's request together.
fn requests(out: &mut Module, compiled: &Compiled, private: &str) {
    let (text, number) = (text_type(&compiled.grammar), "::core::primitive::usize");
    out.push(format!(
        "\nconst __HOP_SCANNERS: &[{RUNTIME}::ScannerFn] = "
    ));
    lexer::scanners(&compiled.grammar, &compiled.lexer, out);
    out.push(format!(
        r#";

#[inline]
fn __hop_request(start: {number}, max_depth: {RUNTIME}::MaxDepth, input: &{text}) -> {RUNTIME}::Request<'_, {private}::Code> {{
    let lexer = {RUNTIME}::Lexer {{ tables: &{private}::LEXER, direct: {private}::DIRECT, scanners: __HOP_SCANNERS }};
    {RUNTIME}::Request::new(&{private}::TABLES, lexer, start, max_depth, ::hop_runtime::Text::input(input))
}}

fn __hop_with_tokens<'input>(
    request: {RUNTIME}::Request<'input, {private}::Code>,
    tokens: impl ::core::iter::IntoIterator<Item = ({private}::TokenKind, ::core::ops::Range<{number}>)>,
) -> {RUNTIME}::Request<'input, {private}::Code> {{
    request.with_tokens(tokens.into_iter().map(|(kind, span)| (kind as ::core::primitive::u32 + 1, span)))
}}
"#
    ));
}

fn text_type(grammar: &Grammar) -> &'static str {
    if grammar.bytes {
        "[::core::primitive::u8]"
    } else {
        "::core::primitive::str"
    }
}

/// The type that `=>?` actions fail with.
fn error_type(out: &mut Module, grammar: &Grammar) {
    let mut actions = grammar
        .rules
        .iter()
        .flat_map(|rule| &rule.alternatives)
        .flat_map(|it| &it.action);
    match &grammar.error {
        Some(error) => out.pieces.push(Piece::User(error.clone())),
        None if actions.any(|action| action.fallible) => {
            out.push(format!("{RUNTIME}::Box<dyn ::core::error::Error + ::core::marker::Send + ::core::marker::Sync>"));
        }
        None => out.push("::core::convert::Infallible"),
    }
}
