//! Imported grammars, which must compile with no warning. `tests/lalrpop` compares them with
//! lalrpop's parsers.
#![deny(warnings)]

pub mod support;

hop_runtime::hop_mod!(pub actions);
hop_runtime::hop_mod!(pub caught);
hop_runtime::hop_mod!(pub locations);
hop_runtime::hop_mod!(pub own_tokens);
hop_runtime::hop_mod!(pub switches);
