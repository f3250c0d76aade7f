mod g {
    hop_macros::hop_grammar! {
        k = 3;
        pub s = "a" s "a" | "a" "b" "a";
    }
}

fn main() {
    g::s().parse("aba").unwrap();
}
