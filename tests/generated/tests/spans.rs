//! `name@element`. The compiled tests try it on random grammars too.

mod spans {
    hop_macros::hop_grammar! {
        use std::ops::Range;
        skip " ";
        token N = r"[0-9]+";

        pub all -> Vec<Range<usize>>
            = a@"[" b@pair c@n:"?"? d@N ** "," e@("+" "+" | "-") f@() "]"
            => { vec![a, b, c, d, e, f] };
        pair = "(" ")";

        pub items -> Vec<(Range<usize>, &'input str)> = (at@text:N) ++ ",";
        pub gaps -> [Range<usize>; 3] = a@.. N b@.. N c@.. => { [a, b, c] };
        pub only -> Range<usize> = "(" at@pair ")";

        pub sum -> String
            = %left gap@.. left@a:sum sign@"+" right@b:sum
                => { format!("({a} {gap:?} {left:?} {sign:?} {right:?} {b})") }
            > text:N => { text.to_owned() };
    }
}

#[test]
fn every_kind_of_element_has_a_span() {
    let full = spans::all().parse("[ ( ) ? 1, 2 + + ]").unwrap();
    assert_eq!(full, [0..1, 2..5, 6..7, 8..12, 13..16, 16..16]);
    let bare = spans::all().parse("[ ( )  - ]").unwrap();
    assert_eq!(bare, [0..1, 2..5, 5..5, 5..5, 7..8, 8..8]);
}

#[test]
fn a_span_is_part_of_the_value_of_a_group_or_an_alternative() {
    let items = spans::items().parse("1, 22").unwrap();
    assert_eq!(items, [(0..1, "1"), (3..5, "22")]);
    assert_eq!(spans::only().parse("( () )"), Ok(2..4));
}

#[test]
fn a_gap_lies_between_two_tokens_and_is_empty_at_the_end() {
    assert_eq!(spans::gaps().parse("  1   2  "), Ok([0..2, 3..6, 7..7]));
}

#[test]
fn levels_see_past_spans_and_gaps() {
    assert_eq!(
        spans::sum().parse(" 1 + 2 + 3").unwrap(),
        "((1 0..1 1..2 3..4 5..6 2) 0..1 1..6 7..8 9..10 3)"
    );
}
