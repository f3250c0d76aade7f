//! A language beyond Floyd's operator precedence: `cargo run -p example-higher-order --
//! aabaabbaab`.

use std::process::ExitCode;

hop_runtime::hop_mod!(g2);

fn main() -> ExitCode {
    let text = std::env::args()
        .nth(1)
        .unwrap_or_else(|| "aabaabbaab".to_owned());
    match g2::s()
        .tree(&text)
        .and_then(|tree| Ok((tree, g2::s().parse(&text)?)))
    {
        Ok((tree, n)) => {
            println!("n = {n}\n{tree}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render(&text));
            ExitCode::FAILURE
        }
    }
}

#[test]
fn accepts_just_equal_counts() {
    for (left, right) in (0..6).flat_map(|left| (0..6).map(move |right| (left, right))) {
        let text = "a".repeat(left) + &"baab".repeat(right);
        assert_eq!(
            g2::s().parse(&text).ok(),
            (left == right && left > 0).then_some(left),
            "{text}"
        );
    }
}
