mod g {
    hop_macros::hop_grammar! {
        token N = r"[0-9]+";
        pub n -> u32 = text:N => {
            let digits = text.trim();
            digits
        };
    }
}

fn main() {
    g::n().parse("1").unwrap();
}
