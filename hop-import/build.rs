//! Compiles the grammar of `.lalrpop` files.

fn main() -> Result<(), hop_gen::Error> {
    hop_gen::Builder::new()
        .source("src/reader/lalrpop.hop")
        .run()
}
