use std::path::Path;
use std::{env, fs};

/// The examples' own grammars with one more line, so that only that differs.
const VARIANTS: [(&str, &str, &str); 4] = [
    ("any_json", "json", "k = any;"),
    ("any_lua", "lua", "k = any;"),
    ("asking_json", "json", "contextual_lexer;"),
    ("asking_lua", "lua", "contextual_lexer;"),
];

fn main() {
    let mut builder = hop_gen::Builder::new().source("src");
    builder = builder.source("../examples/toml/src/toml.hop");
    for (name, example, line) in VARIANTS {
        let original = format!("../examples/{example}/src/{example}.hop");
        println!("cargo::rerun-if-changed={original}");
        let text = fs::read_to_string(original).unwrap() + line;
        let variant = Path::new(&env::var_os("OUT_DIR").unwrap()).join(format!("{name}.hop"));
        // Cargo watches this file too, so writing it anew would run the script at every build.
        if fs::read_to_string(&variant).ok().as_ref() != Some(&text) {
            fs::write(&variant, text).unwrap();
        }
        builder = builder.source(variant);
    }
    builder.run().unwrap_or_else(|error| panic!("{error}"));
    lalrpop::process_src().unwrap();
}
