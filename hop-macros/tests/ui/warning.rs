#![deny(warnings)]

mod g {
    hop_macros::hop_grammar! {
        pub s = "a";
        forgotten = "b";
    }
}

fn main() {
    g::s().parse("a").unwrap();
}
