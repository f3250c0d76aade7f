//! Writes the lexer of every case, and a list of them.

#[allow(dead_code, reason = "only the tests make inputs")]
mod cases;

use hop_gen::internal::emit::text::File;
use hop_gen::internal::includes::Sources;
use hop_gen::internal::{check, emit, lexer};
use quote::{format_ident, quote};
use std::path::PathBuf;

fn main() {
    let file = File::default();
    let (mut modules, mut lexers) = (Vec::new(), Vec::new());
    for (index, case) in cases::all().iter().enumerate() {
        let (grammar, diagnostics) = check::read(&case.grammar);
        let grammar = grammar.unwrap_or_else(|| panic!("{}\n{diagnostics:?}", case.grammar));
        let built = lexer::build(&grammar).0.expect("the lexer is small");
        let name = format_ident!("case{index}");
        let items = emit::lexer::items(&file, &built);
        let scanners = emit::lexer::scanners(&file, &grammar, &built);
        modules.push(quote! {
            mod #name {
                pub(super) mod items {
                    use hop_runtime::internal as rt;
                    #items
                }
            }
        });
        lexers.push(quote! {
            FullLexer {
                extras: #name::items::EXTRAS,
                tables: &#name::items::LEXER,
                direct: #name::items::DIRECT,
                scanners: #scanners,
            }
        });
    }
    let items = quote! {
        use hop_runtime::internal as __hop;
        #(#modules)*
        pub static LEXERS: &[FullLexer] = &[#(#lexers),*];
    };
    let out = PathBuf::from(std::env::var_os("OUT_DIR").unwrap()).join("lexers.rs");
    std::fs::write(
        out,
        file.finish(items, &[], 3)
            .text("cases.rs", &Sources::single(Default::default())),
    )
    .unwrap();
    println!("cargo::rerun-if-changed=cases.rs");
}
