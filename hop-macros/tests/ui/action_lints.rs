#![deny(warnings)]

fn main() {
    hop_macros::hop_grammar! {
        pub sign -> i32 = op:("+" | "-") unused:"1" => { match op { PLSU => 1, _ => -1 } };
    }
    sign().parse("+1").unwrap();
}
