mod g {
    hop_macros::hop_grammar! {
        pub n -> u32 = "1" => { 1 } | %error => { span };
    }
}

mod twice {
    hop_macros::hop_grammar! {
        pub s = %error => {} | "a" | %error => {};
    }
}

fn main() {
    g::n().parse("1").unwrap();
}
