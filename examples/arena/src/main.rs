//! Evaluates `let` expressions. The tokens come from logos, and the AST lives in an arena.

mod ast;
mod lexer;

use std::process::ExitCode;

use bumpalo::Bump;
use logos::Logos;

use ast::Expr;
use lexer::Token;

hop_runtime::hop_mod!(expr);

/// Evaluation recurses, so deeper input is refused.
const MAX_DEPTH: usize = 1000;

/// The AST of `text`, which it outlives.
fn parse<'ast>(text: &str, arena: &'ast Bump) -> Result<&'ast Expr<'ast>, String> {
    let (parser, tokens) = (
        expr::expr().max_depth(MAX_DEPTH),
        Token::lexer(text).spanned(),
    );
    let parsed = parser.parse_with(tokens, arena);
    parsed.map_err(|error| error.render(text))
}

fn evaluate(text: &str) -> Result<i64, String> {
    parse(text, &Bump::new())?.value(&mut Vec::new())
}

fn main() -> ExitCode {
    let argument = std::env::args_os().nth(1);
    let text = argument.unwrap_or("let side = 3 + 4 in side * side".into());
    match evaluate(&text.to_string_lossy()) {
        Ok(value) => {
            println!("{value}");
            ExitCode::SUCCESS
        }
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn the_ast_outlives_its_text() {
    let arena = Bump::new();
    let ast = parse(&String::from("let a = 2 in 1 + a * (a - 5)"), &arena);
    assert_eq!(ast.unwrap().value(&mut Vec::new()), Ok(-5));
}

#[test]
fn errors_of_the_lexer_the_parser_and_the_ast_have_places() {
    let error = |text| evaluate(text).unwrap_err();
    assert!(error("1 + 2 $").starts_with("error: this is no token\n --> line 1, column 7"));
    assert!(error("1 + 99999999999999999999").contains("does not fit"));
    assert!(error("(1 +").contains("found end of input"));
    assert_eq!(
        error("6 / (2 - 2)"),
        "at 2..3: this operation has no result"
    );
    assert_eq!(error("1 + x"), "at 4..5: `x` is not defined");
}
