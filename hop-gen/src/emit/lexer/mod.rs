//! The lexer as Rust: its tables, and direct code for the common paths.

mod direct;
mod first;
mod flow;
mod graph;
mod keywords;

use super::module::{Module, Piece};
use crate::grammar::Grammar;
use crate::lexer::Built;
use graph::Graph;
use hop_runtime::internal::{LexerAction, LexerState};
use std::fmt::Write;

const RUNTIME: &str = "::hop_runtime::internal";

/// The statics `LEXER` and `DIRECT`, for a private module that has the usual prelude and allows all
/// lints.
pub fn private_items(built: &Built) -> String {
    let tables = &built.tables;
    let state = |&LexerState {
                     row,
                     odd_class,
                     odd_target,
                     first_range,
                     range_count,
                     accept,
                 }: &LexerState| {
        format!("S::new({row}, {odd_class}, {odd_target}, {first_range}, {range_count}, {accept})")
    };
    let action = |LexerAction {
                      token,
                      scanner,
                      change,
                  }: &LexerAction| {
        format!("A {{ token: {token}, scanner: {scanner:?}, change: rt::ModeStep::{change:?} }}")
    };
    let lists = [
        ("classes", list(&tables.classes, u8::to_string)),
        ("rows", list(&tables.rows, u16::to_string)),
        ("ranges", list(&tables.ranges, |range| format!("{range:?}"))),
        ("states", list(&tables.states, state)),
        ("starts", list(&tables.starts, u16::to_string)),
        ("actions", list(&tables.actions, action)),
    ];
    let mut out = format!("pub(super) static LEXER: {RUNTIME}::LexerTables = {{\n");
    _ = writeln!(
        out,
        "  use {RUNTIME}::{{self as rt, LexerAction as A, LexerState as S}};\n  rt::LexerTables {{"
    );
    for (field, list) in lists {
        _ = writeln!(out, "    {field}: rt::Cow::Borrowed({list}),");
    }
    _ = writeln!(
        out,
        "    width: {},\n    skip_bom: {},\n  }}\n}};",
        tables.width, tables.skip_bom
    );

    _ = writeln!(
        out,
        "pub(super) static DIRECT: &[{RUNTIME}::DirectFn] = {{\nuse {RUNTIME} as rt;"
    );
    let names: Vec<String> = built
        .fast_starts
        .ids()
        .map(|mode| format!("mode_{}", mode.0))
        .collect();
    for (name, &start) in names.iter().zip(built.fast_starts.iter()) {
        direct::write_function(&mut out, name, &Graph::new(built, start));
    }
    _ = writeln!(out, "{}\n}};", list(&names, String::clone));
    out
}

/// Appends a constant expression of type `&'static [ScannerFn]`, for the scope of the user's own
/// code.
pub fn scanners(grammar: &Grammar, built: &Built, module: &mut Module) {
    let adapter = if grammar.bytes {
        "scan_bytes"
    } else {
        "scan_text"
    };
    module.pieces.push(Piece::Generated("const { &[".into()));
    for path in &built.scanners {
        module.pieces.extend([
            Piece::Generated(format!(
                "{RUNTIME}::scanner(|__hop_rest| {RUNTIME}::{adapter}(__hop_rest, "
            )),
            Piece::User(path.clone()),
            Piece::Generated(")), ".into()),
            Piece::Origin(path.span),
            Piece::Generated("\n".into()),
        ]);
    }
    module.pieces.push(Piece::Generated("] }".into()));
}

/// A slice literal, in lines of moderate length.
fn list<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    let (mut out, mut line_start) = (String::from("&["), 0);
    for (index, item) in items.iter().enumerate() {
        if out.len() - line_start > 100 {
            line_start = out.len();
            out.push_str(",\n      ");
        } else if index > 0 {
            out.push_str(", ");
        }
        out.push_str(&show(item));
    }
    out + "]"
}
