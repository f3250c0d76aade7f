//! Each layout against the numbers of format 1, which are spelled out so that they cannot drift.

use alloc::vec::Vec;

use super::*;

#[test]
fn a_relation_has_its_tag_in_two_bits() {
    let tags = [None, Some(Tag::Open), Some(Tag::Inside), Some(Tag::Close)];
    for (tag, number) in tags.into_iter().zip(65_532..=65_535) {
        let context = 16_383;
        assert_eq!(Relation { tag, context }.encode(), number);
        assert_eq!(Relation::decode(number), Relation { tag, context });
    }
}

#[test]
fn rows_of_cells_overlap() {
    let header = |class| Header {
        record: 7,
        class,
        members: 8,
    };
    let move_to = |next| Move {
        column: 1,
        record: 9,
        next,
    };
    let cells = [
        (Cell::Header(header(None)), [65_534, 7, 65_535, 8]),
        (Cell::Header(header(Some(3))), [65_534, 7, 3, 8]),
        (Cell::Move(move_to(1)), [1, 9, 1, 0]),
        (Cell::Move(move_to(0x2_0005)), [1, 9, 5, 2]),
        (Cell::Free, [65_535, 0, 0, 0]),
    ];
    for (cell, numbers) in cells {
        assert_eq!((cell.encode(), Cell::decode(numbers)), (numbers, cell));
    }

    let numbers = cells.map(|(_, numbers)| numbers);
    let table = Cells::new(numbers.as_flattened());
    assert_eq!(table.header(1), header(Some(3)));
    assert_eq!(table.next(0, 1), Some(move_to(1)));
    assert_eq!(table.next(1, 1), Some(move_to(0x2_0005)));
    // State 1's header, state 1's move, a free cell, and the end of the table.
    for column in [0, 2, 3, 4] {
        assert_eq!(table.next(0, column), None);
    }
}

#[test]
fn a_row_of_choices_follows_its_count() {
    let row = [Link::Plain, Link::Begin, Link::Call { caller: 6 }].map(|link| Choice {
        step: 4,
        previous: 5,
        link,
    });
    let mut numbers = Vec::new();
    assert_eq!(Choices::push_row(&mut numbers, &row), Some(1));
    assert_eq!(numbers, [3, 0, 0, 4, 5, 65_535, 4, 5, 65_534, 4, 5, 6]);
    let table = Choices::new(&numbers);
    assert_eq!(table.ranks(1), 3);
    assert_eq!([0, 1, 2].map(|rank| table.get(1, rank)), row);

    numbers.resize(3 * 65_535, 0);
    assert_eq!(Choices::push_row(&mut numbers, &row), None);
}

#[test]
fn operations_keep_their_numbers() {
    use Operation::*;
    use Output::{Tree, Values};

    #[rustfmt::skip]
    let cases: [(&[Output], Operation, [u16; 3]); 20] = [
        (&[Tree, Values], Pass, [0, 0, 0]),
        (&[Tree, Values], Open, [1, 0, 0]),
        (&[Tree, Values], WrapToken, [2, 0, 0]),
        (&[Tree, Values], WrapNode, [4, 0, 0]),
        (&[Tree], CloseNode { label: 5 }, [8, 5, 0]),
        (&[Tree], StampToken(Stamp::leaf(5)), [16, 6, 12]),
        (&[Tree], StampToken(Stamp::field(5)), [16, 5, 22]),
        (&[Tree], NameNode { field: 5 }, [32, 5, 0]),
        (&[Values], CloseValue { action: Some(5) }, [8, 5, 0]),
        (&[Values], CloseValue { action: None }, [8, 65_535, 0]),
        (&[Values], TokenValue { action: Some(5) }, [16, 5, 0]),
        (&[Values], NodeValue { action: 5 }, [32, 5, 0]),
        (&[Values], BeginList { stack: 5, has_item: true }, [64, 5, 1]),
        (&[Values], EndList { action: 5 }, [128, 5, 0]),
        (&[Values], Apply { action: 5, pops: Some(6) }, [256, 5, 6]),
        (&[Values], Apply { action: 5, pops: None }, [256, 5, 65_535]),
        (&[Tree, Values], Defer { variants: 5, key: GUARD_KEY }, [512, 5, 65_533]),
        (&[Tree, Values], Unwind { key: 6 }, [1024, 0, 6]),
        (&[Tree, Values], Resume { resumption: 5, key: 6 }, [2048, 5, 6]),
        (&[Tree, Values], Hoist { step: 5 }, [4096, 5, 0]),
    ];
    for (outputs, operation, [head, a, b]) in cases {
        assert_eq!(Op::new(operation).encode(), [head, a, b, 0]);
        for output in outputs {
            assert_eq!(Op::decode([head, a, b, 0]).operation(*output), operation);
        }
    }

    for (head, before, after) in [(0x4001, true, false), (0x8001, false, true)] {
        let op = Op::decode([head, 0, 0, 9]);
        assert_eq!((op.before, op.after, op.next), (before, after, 9));
        assert_eq!((op.operation(Tree), op.encode()), (Open, [head, 0, 0, 9]));
    }
}

#[test]
fn a_token_has_room_for_the_greatest_kind_leaf_and_field() {
    let plain = TokenBits(4095);
    assert_eq!((plain.kind(), plain.leaf(), plain.field()), (4095, None, 0));
    let full = plain.with(Stamp::leaf(1022)).with(Stamp::field(1023));
    assert_eq!(full, TokenBits(u32::MAX));
    assert_eq!(
        (full.kind(), full.leaf(), full.field()),
        (4095, Some(1022), 1023)
    );

    let node = NodeBits::new(u16::MAX).with_field(1023);
    assert_eq!((node.label(), node.field()), (65_535, 1023));
}
