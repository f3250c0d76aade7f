mod g {
    hop_macros::hop_grammar! {
        token N = r"[0-9]+";
        pub e = e "+" e > N;
    }
}

fn main() {
    g::e().parse("1+1").unwrap();
}
