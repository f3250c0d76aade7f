//! Any bytes as a `.hop` file: there is a parser or an error, and both can be written out.
#![no_main]

use hop_gen::internal::diagnostic::Severity;
use hop_gen::internal::diagnostic::render::Style;
use hop_gen::internal::grammar::Order;
use hop_gen::internal::includes::{File, Sources};
use hop_gen::internal::{emit, pipeline, source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(mut text) = source::decode_grammar(bytes.to_vec()) else {
        return;
    };
    // Without `k = any;` few grammars get a contextual parser, and a fuzzer is slow to spell
    // either line.
    let order = (bytes.len() % 2 == 1).then_some(Order::Any);
    if bytes.len() % 4 == 2 {
        text += "\ncontextual_lexer;";
    }
    let (compiled, diagnostics) = pipeline::compile(&text, order);
    assert_eq!(
        compiled.is_none(),
        diagnostics.iter().any(|it| it.severity == Severity::Error)
    );
    for diagnostic in diagnostics {
        diagnostic.render("g.hop", &text, Style::Plain);
    }
    if let Some(compiled) = compiled {
        emit::module(&compiled).text("g.hop", &Sources::single(File::new("g.hop", text)));
    }
});
