hop_macros::hop_grammar! {
    pub letter = "x";
}

fn main() {
    let _ = letter().threads(2);
}
