mod parser {
    hop_runtime::generated! { format 999;
        pub const fn value() -> hop_runtime::internal::FromTheFuture { unknown!() }
    }
}

use parser::Rule;

fn main() {
    let _: Option<Rule> = None;
    let _: Option<parser::TokenKind> = None;
    _ = parser::value().parse("1");
}
