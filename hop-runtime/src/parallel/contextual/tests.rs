//! The example of this module, on tables written by hand.

use alloc::vec::Vec;
use core::ops::Range;

use super::guesses::Guesses;
use super::slice::Slice;
use crate::buffer::Buffer;
use crate::code::{Code, Interpreted};
use crate::driver::forward::Forward;
use crate::parallel::stretch::Join;
use crate::tables::Tables;
use crate::tables::layout::{Action, Row};
use crate::token::RawToken;

/// The columns: the kinds of token, where any letter is a `NAME`, and then the class of `value`.
const COLUMNS: &str = "#n,[]()V";

/// Rows do not overlap here.
const ROW: u32 = 16;

const ROOT: u32 = ROW;
const ROOT_AFTER_VALUE: u32 = 2 * ROW;
const COMPLETE: u32 = 3 * ROW;
const SQUARE: u32 = 4 * ROW;
const SQUARE_AFTER_VALUE: u32 = 5 * ROW;
const ROUND: u32 = 6 * ROW;
const ROUND_AFTER_VALUE: u32 = 7 * ROW;

fn column(symbol: char) -> u16 {
    COLUMNS.find(symbol).unwrap_or(1) as u16
}

/// Each move's record is its next state, so that records tell all paths apart.
fn tables() -> Tables {
    let shift = |pops, next| {
        let record = next as u16;
        Action::Shift { pops, record, next }
    };
    let push = |next| {
        let record = next as u16;
        Action::Push { record, next }
    };
    let before_value = |after| {
        let starts = [('n', COMPLETE), ('[', SQUARE), ('(', ROUND)];
        let starts = starts.map(|(token, next)| (token, push(next)));
        [&starts[..], &[('V', shift(1, after))]].concat()
    };
    let in_list = |again, closer| [(',', shift(0, again)), (closer, shift(0, COMPLETE))].to_vec();
    let reduce = Action::Reduce {
        pops: 0,
        record: 1,
        class: column('V'),
    };
    let rows = [
        (0, Action::Fail, Vec::new()),
        (ROOT, Action::Fail, before_value(ROOT_AFTER_VALUE)),
        (ROOT_AFTER_VALUE, Action::Fail, Vec::new()),
        (COMPLETE, reduce, Vec::new()),
        (SQUARE, Action::Fail, before_value(SQUARE_AFTER_VALUE)),
        (SQUARE_AFTER_VALUE, Action::Fail, in_list(SQUARE, ']')),
        (ROUND, Action::Fail, before_value(ROUND_AFTER_VALUE)),
        (ROUND_AFTER_VALUE, Action::Fail, in_list(ROUND, ')')),
    ];
    let mut numbers = alloc::vec![Row::FREE; rows.len() * ROW as usize];
    for (state, otherwise, cells) in rows {
        let row = Row {
            otherwise,
            shared: 0,
            view: 0,
            cells: Vec::from_iter(cells.iter().map(|cell| (column(cell.0), cell.1))),
        };
        row.encode(&mut numbers[state as usize..]);
    }
    Tables {
        width: column('V'),
        roots: [ROOT].to_vec().into(),
        cells: numbers.into_flattened().into(),
        ..Tables::default()
    }
}

fn tokens(text: &str) -> Vec<RawToken> {
    let token = |symbol| RawToken {
        start: 0,
        end: 0,
        label: column(symbol).into(),
    };
    text.chars().map(token).collect()
}

/// What became of one slice.
struct Outcome {
    /// The tokens of each stretch, and the states that it assumed.
    stretches: Vec<(Range<usize>, Vec<u32>)>,
    read_by_join: usize,
}

/// Reads the slice `text`, which follows `before`, on guesses from `sample`. Checks that the join
/// ends as a pass of its own would.
fn run(sample: &str, before: &str, text: &str) -> Outcome {
    let (tables, slice_tokens) = (&tables(), tokens(text));
    let pass = || Forward::new(tables, Interpreted::forward, 0, &mut []);
    let pass_at_slice = || {
        let mut pass = pass();
        pass.run(&tokens(before), &mut Buffer::default()).unwrap();
        pass
    };
    let mut guesses = Guesses::new(tables);
    guesses.learn(&pass(), pass(), &tokens(sample));
    let mut slice = Slice::new(pass(), &slice_tokens[..]);
    slice.read(&guesses);
    let stretches = Vec::from_iter(slice.stretches.iter().map(|stretch| {
        let states = stretch.assumed.iter().map(|handle| handle.state);
        (stretch.tokens.clone(), states.collect())
    }));

    let mut joined = pass_at_slice();
    let mut join = Join::new(&mut joined, &slice_tokens);
    assert!(join.catch_up(&mut slice.stretches, text.len()).is_ok());
    let read_by_join = join.read;
    let records = Vec::from_iter(join.finish(slice.records).runs().flatten().copied());

    let (mut alone, mut wanted) = (pass_at_slice(), Buffer::default());
    alone.run(&slice_tokens, &mut wanted).unwrap();
    assert_eq!(records, *wanted);
    assert_eq!((joined.top, &*joined.below), (alone.top, &*alone.below));
    Outcome {
        stretches,
        read_by_join,
    }
}

#[test]
fn a_wrong_guess_spoils_only_the_stretches_that_need_it() {
    let outcome = run("[x,y,z", "[(x", ",[a,b,c,d,e,f,g,h,i],j),k,[l]");
    let wanted = [
        (1..9, [SQUARE].to_vec()),
        (9..17, [SQUARE, COMPLETE].to_vec()),
        (17..22, [SQUARE, SQUARE, COMPLETE].to_vec()),
        (24..29, [SQUARE].to_vec()),
    ];
    assert_eq!(outcome.stretches, wanted);
    assert_eq!(outcome.read_by_join, 29 - 8 - 5);
}

#[test]
fn a_trial_chooses_among_guesses() {
    let outcome = run("[x,y,(z,z),w", "[(x", ",a,b),c,d");
    assert_eq!(outcome.read_by_join, 1);
}

#[test]
fn a_guess_that_has_not_come_down_to_the_list_is_doubted() {
    // The sample has a `]` only in an inner list, and the outer one would fit that for ever.
    let text = ["],b,c", &",a".repeat(50_000)].concat();
    let outcome = run("[x,x,x,([y],z),x,x", "[[x", &text);
    assert!((500..5000).contains(&outcome.read_by_join));
}

#[test]
fn where_guesses_keep_failing_the_slice_seldom_tries() {
    let (before, text) = ("(".repeat(100_000) + "x", ",a)".repeat(100_000));
    let outcome = run("[x,y,z", &before, &text);
    assert!((1..text.len() / 10).contains(&outcome.stretches.len()));
}

#[test]
fn any_cut_gives_the_records_of_one_pass() {
    fn value(random: &mut fastrand::Rng, depth: usize) -> alloc::string::String {
        if depth == 0 || random.u8(..4) == 0 {
            return "x".into();
        }
        let items = Vec::from_iter((0..random.usize(1..5)).map(|_| value(random, depth - 1)));
        let [open, close] = [["[", "]"], ["(", ")"]][random.usize(..2)];
        [open, &items.join(","), close].concat()
    }
    for seed in 0..300 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let text = value(random, 8);
        let (before, rest) = text.split_at(random.usize(..text.len()));
        run(&text[..random.usize(..text.len().min(100))], before, rest);
    }
}
