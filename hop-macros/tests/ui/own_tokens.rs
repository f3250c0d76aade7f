pub enum Token {
    Name(String),
    Add,
}

mod needs_text {
    hop_macros::hop_grammar! {
        tokens crate::Token;
        token NAME;
        pub name -> &'input str = NAME;
    }
}

mod wrong_variants {
    hop_macros::hop_grammar! {
        tokens crate::Token;
        token NAME -> u8;
        pub sum -> Vec<u8> = NAME ++ "+";
    }
}

mod features {
    hop_macros::hop_grammar! {
        pub s = "a" | #[cfg(feature = "b")] "b";
    }
}

fn main() {
    _ = needs_text::name().parse([Token::Add]);
}
