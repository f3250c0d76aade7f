//! Keeps the committed parser of `.hop` files in step with its pest grammar.

use std::{env, fs};

#[test]
fn the_committed_parser_is_what_pest_generates() {
    let item = r#"#[grammar = "syntax/hop.pest"] pub struct HopParser;"#;
    let tokens = pest_generator::derive_parser(item.parse().unwrap(), false);
    let code = prettyplease::unparse(&syn::parse2(tokens).unwrap());
    // Indentation would be most of the file.
    let lines = code.lines().map(|line| line.trim_start().to_owned() + "\n");
    let fresh = "// @generated from hop.pest by tests/pest_parser.rs\n".to_owned()
        + &String::from_iter(lines);

    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/src/syntax/hop.pest.rs");
    if env::var_os("HOP_UPDATE").is_some() {
        fs::write(path, &fresh).unwrap();
    }
    let committed = fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(
        committed == fresh,
        "run `HOP_UPDATE=1 cargo test -p hop-gen --test pest_parser`"
    );
}
