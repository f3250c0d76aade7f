mod g {
    hop_macros::hop_grammar! {
        token NUMBER = r"[0-9]+";
        pub list = "[" itme ** "," "]";
        item = NUMBER;
        item = list;
        pub other = "a" ~ "b";
    }
}

use g::{Rule, list};

fn main() {
    let tree = list().tree("[1]").unwrap();
    assert!(tree.root().rule() == Rule::List);
    g::other().threads(2).parse("ab").unwrap();
}
