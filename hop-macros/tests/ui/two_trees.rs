hop_macros::hop_grammar! {
    skip " ";
    pub statement = "if" "x" statement | "if" "x" statement "else" statement | "go";
}

fn main() {}
