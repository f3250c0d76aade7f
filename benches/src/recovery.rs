//! Recovery: Lua with slips beside tree-sitter, and the growth on input that is nothing but errors.

use example_lua::lua;
use fastrand::Rng;

use crate::inputs::{self, Input};
use crate::measure::{Contender, race, time, time_cold};
use crate::memory;
use crate::report::{Speeds, table};

/// How many slips a file gets, and the fewest tokens that a file needs for them to lie apart.
const SLIPS: usize = 3;
const FEWEST_TOKENS: usize = 600;

/// The sizes that growth is measured at.
const SMALL: usize = 1_000_000;
const LARGE: usize = 10 * SMALL;

pub fn tables(files: &[Input], rounds: usize) -> String {
    with_slips(files, rounds).table() + &growth(rounds)
}

fn with_slips(files: &[Input], rounds: usize) -> Speeds {
    let mut random = Rng::with_seed(1);
    let damaged = files.iter().filter_map(|it| damaged(&it.text, &mut random));
    let texts = Vec::from_iter(damaged);
    let bytes = texts.iter().map(String::len).sum();
    let all = |each: &mut dyn FnMut(&str) -> f64| texts.iter().map(|it| each(it)).sum::<f64>();
    let mut parser = crate::lua::tree_sitter();
    let contenders = vec![
        Contender::new("Hop", || {
            all(&mut |text| time(|| lua::chunk().recover(text.as_bytes())))
        }),
        Contender::new("tree-sitter-lua", || {
            all(&mut |text| time(|| parser.parse(text, None)))
        }),
    ];
    let mut speeds = Speeds::new("Lua with three slips in each file");
    let name = format!("{} files, {:.1} MB", texts.len(), bytes as f64 / 1e6);
    speeds.add(&name, bytes, race(contenders, rounds));
    speeds
}

/// `text` with a token dropped, added or replaced in each third. Each slip is an error by itself.
fn damaged(text: &str, random: &mut Rng) -> Option<String> {
    let tree = lua::chunk().tree(text.as_bytes()).ok()?;
    let spans = Vec::from_iter(tree.tokens().map(|token| token.span()));
    if spans.len() < FEWEST_TOKENS {
        return None;
    }
    let mut damaged = text.to_owned();
    for third in spans.chunks_exact(spans.len() / SLIPS).take(SLIPS).rev() {
        loop {
            let span = third[random.usize(..third.len())].clone();
            let other = format!(" {} ", &text[spans[random.usize(..spans.len())].clone()]);
            let (old, new) = match random.u8(..3) {
                0 => (span, " "),
                1 => (span.start..span.start, other.as_str()),
                _ => (span, other.as_str()),
            };
            let alone = [&text[..old.start], new, &text[old.end..]].concat();
            if lua::chunk().tree(alone.as_bytes()).is_err() {
                damaged.replace_range(old, new);
                break;
            }
        }
    }
    Some(damaged)
}

fn growth(rounds: usize) -> String {
    let words = |words: &str| {
        let words = Vec::from_iter(words.split(' '));
        let word = |out: &mut String, random: &mut Rng| *out += words[random.usize(..words.len())];
        inputs::list(LARGE, " ", word).into_bytes()
    };
    let mut random = Rng::with_seed(1);
    let inputs = [
        (
            "random tokens",
            words("a 1 'x' ( ) [ ] { } , ; . : = + - if then else end do for in function local"),
        ),
        ("random bytes", (0..LARGE).map(|_| random.u8(..)).collect()),
        ("openers", [b"x = ".to_vec(), words("( {")].concat()),
    ];
    let mut rows = Vec::new();
    for (name, bytes) in &inputs {
        let recover = |length: usize| lua::chunk().recover(&bytes[..length]);
        let contenders =
            [SMALL, LARGE].map(|length| Contender::new("", move || time_cold(|| recover(length))));
        let scores = race(contenders.into(), rounds);
        let [(small, _), (large, _)] = [SMALL, LARGE].map(|it| memory::used(|| recover(it)));
        rows.push(vec![
            name.to_string(),
            format!("{:.1}", LARGE as f64 / 1e6 / scores[1].seconds),
            format!("{:.1}x", scores[1].seconds / scores[0].seconds),
            format!("{:.1}x", large / small),
        ]);
    }
    let header = [
        "as Lua",
        "MB/s on 10 MB",
        "time, over 1 MB",
        "peak memory, over 1 MB",
    ];
    table(
        "Recovery on ten times the input",
        &header.map(String::from),
        &rows,
    )
}
