//! Writes the lexer of every case, and a list of them.

#[allow(dead_code, reason = "only the tests make inputs")]
mod cases;

use hop_gen::internal::emit::module::{Module, Piece};
use hop_gen::internal::{check, emit, lexer};
use std::path::PathBuf;

fn main() {
    let (mut modules, mut list) = (String::new(), String::new());
    for (index, case) in cases::all().iter().enumerate() {
        let (grammar, diagnostics) = check::read(&case.grammar);
        let grammar = grammar.unwrap_or_else(|| panic!("{}\n{diagnostics:?}", case.grammar));
        let built = lexer::build(&grammar).0.expect("the lexer is small");
        modules += &format!(
            "#[allow(unused, clippy::all)]\nmod case{index} {{\n{}}}\n",
            emit::lexer::private_items(&built)
        );
        list += &format!(
            "Lexer {{ tables: &case{index}::LEXER, direct: case{index}::DIRECT, scanners: "
        );
        let mut scanners = Module::default();
        emit::lexer::scanners(&grammar, &built, &mut scanners);
        for piece in &scanners.pieces {
            list += match piece {
                Piece::Generated(text) => text,
                Piece::User(code) => &code.text,
                _ => "",
            };
        }
        list += " },\n";
    }
    let out = PathBuf::from(std::env::var_os("OUT_DIR").unwrap()).join("lexers.rs");
    std::fs::write(
        out,
        format!("{modules}pub static LEXERS: &[Lexer] = &[\n{list}];\n"),
    )
    .unwrap();
    println!("cargo::rerun-if-changed=cases.rs");
}
