use std::path::Path;
use std::{env, fs};

const LUA: &str = "../examples/lua/src/lua.hop";

fn main() {
    // The example's own grammar with one more line, so that only the form differs.
    println!("cargo::rerun-if-changed={LUA}");
    let text = fs::read_to_string(LUA).unwrap() + "k = any;\n";
    let contextual = Path::new(&env::var_os("OUT_DIR").unwrap()).join("contextual_lua.hop");
    // Cargo watches this file too, so writing it anew would run the script at every build.
    if fs::read_to_string(&contextual).ok().as_ref() != Some(&text) {
        fs::write(&contextual, text).unwrap();
    }
    let builder = hop_gen::Builder::new().source("src").source(contextual);
    builder.run().unwrap_or_else(|error| panic!("{error}"));
    lalrpop::process_src().unwrap();
}
