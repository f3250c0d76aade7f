//! Any text as a word set and as examples. A set prints as it reads, and every operation on it
//! ends.
#![no_main]

use hop_gen::algebra::{Direction, WordSet};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for words in [
        text.parse(),
        WordSet::infer(text, 3),
        WordSet::infer(text, 5),
    ]
    .into_iter()
    .flatten()
    {
        let printed = words.to_string();
        assert_eq!(printed.parse::<WordSet>().unwrap().to_string(), printed);
        _ = (words.automaton(), words.max_grammar());
        for direction in [Direction::Leftmost, Direction::Rightmost] {
            words
                .reduce("aacbcb", direction)
                .into_iter()
                .flatten()
                .for_each(drop);
        }
    }
});
