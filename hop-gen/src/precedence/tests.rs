//! The worked examples of this folder's modules.

use super::Tag;
use super::contexts::{ContextId, Precedence};
use super::matrix::Matrix;
use super::order::{MAX_ORDER, OrderSearch};
use crate::forms::{Form, Rewriter};
use crate::grammar::Grammar;
use crate::network::{Network, TerminalId, show};

const SUM: &str = r#"pub sum = sum "+" product | product; product = product "*" "n" | "n";"#;
const G2: &str = r#"pub s = "a" s? "b" "a" "a" "b";"#;
const DEEP: &str = r#"pub s = "a" x "c" "c" | "b" y; x = "d"; y = "d" "c";"#;

const FUEL: usize = 100_000;

/// A grammar as written, whose tokens are single characters.
struct Case {
    grammar: Grammar,
    network: Network,
}

impl Case {
    fn new(text: &str) -> Self {
        let grammar = show::grammar(text);
        let network = Rewriter::new(&grammar).network(Form::AsWritten).unwrap();
        Self { grammar, network }
    }

    fn search(&self) -> OrderSearch<'_> {
        OrderSearch::new(&self.network, FUEL)
    }

    fn terminals(&self, row: &str) -> Vec<TerminalId> {
        let tokens = &self.grammar.tokens;
        let find = |it| {
            tokens
                .ids()
                .find(|id| tokens[*id].name == format!("\"{it}\""))
        };
        row.chars()
            .map(|it| TerminalId(find(it).unwrap().0))
            .collect()
    }

    /// The tags of each reading of `row`.
    fn readings(&self, row: &str) -> Vec<String> {
        let readings = self.search().readings(&self.terminals(row)).unwrap();
        let show = |tags: &[Tag]| tags.iter().map(|tag| tag.symbol()).collect();
        readings.iter().map(|it| show(&it.tags)).collect()
    }
}

#[test]
fn the_chart_notes_where_a_handle_began() {
    let case = Case::new(SUM);
    assert_eq!(case.readings("+n*"), ["[]"]);
    let readings = case.search().readings(&case.terminals("+n*")).unwrap();
    let mut items = Vec::new();
    for (number, column) in readings[0].columns.iter().enumerate() {
        for item in column {
            let rule = &case.grammar.rules[case.network.rules[item.rule].origin];
            items.push((number, rule.name.as_str(), item.origin));
        }
    }
    let wanted = [
        (0, "sum", None),
        (1, "product", Some(0)),
        (2, "product", Some(0)),
    ];
    assert_eq!(items, wanted);
}

#[test]
fn a_known_origin_rules_out_callers() {
    let case = Case::new(r#"pub s = "a" x "b" | "c" x "d"; x = "n";"#);
    assert_eq!(case.readings("nd"), ["]"]);
    assert_eq!(case.readings("cnd"), ["[]"]);
    assert!(case.readings("and").is_empty());
}

#[test]
fn the_order_is_one_terminal_more_than_the_longest_conflict() {
    let case = Case::new(G2);
    assert_eq!(case.readings("aa"), ["[", "."]);
    assert_eq!(case.readings("aab"), ["[.", ".."]);
    assert_eq!(case.readings("aaba"), ["[.."]);
    assert!(matches!(case.search().least_order(MAX_ORDER), Ok(Ok(7))));

    let conflict = case.search().least_order(5).unwrap().unwrap_err();
    assert_eq!(
        conflict
            .words
            .map(|it| it.show(&case.network, &case.grammar)),
        [r#""a" [ "a" . "b""#, r#""a" . "a" . "b""#]
    );
}

#[test]
fn the_lack_of_fuel_is_no_verdict() {
    let case = Case::new(G2);
    let starved = || OrderSearch::new(&case.network, 1);
    assert!(starved().least_order(MAX_ORDER).is_err());
    assert!(starved().conflicts(7, 1).is_err());
    assert!(Precedence::new(&mut starved()).is_err());
    assert!(case.search().words(3, 2).is_err());
}

#[test]
fn only_a_conflicting_pair_gets_longer_contexts() {
    let case = Case::new(DEEP);
    let table = Precedence::new(&mut case.search()).unwrap();
    let matrix = Matrix::new(&case.grammar, &case.network, &table);
    let c = matrix.columns.iter().position(|it| it == "\"c\"").unwrap();
    let mut before_c = Vec::new();
    for (context, tags) in &matrix.rows {
        if context.contains('d') || context.contains(' ') {
            before_c.push((context.as_str(), tags[c]));
        }
    }
    let wanted = [
        (r#""d""#, None),
        (r#""a" "d""#, Some(Tag::Close)),
        (r#""b" "d""#, Some(Tag::Inside)),
    ];
    assert_eq!(before_c, wanted);
}

#[test]
fn a_damaged_table_is_noticed() {
    let case = Case::new(DEEP);
    let table = Precedence::new(&mut case.search()).unwrap();
    assert_eq!(table.validate(&case.network), Ok(()));

    let fault = |damage: &dyn Fn(&mut Precedence)| {
        let mut table = table.clone();
        damage(&mut table);
        table.validate(&case.network).unwrap_err()
    };
    let (a, d) = (ContextId(case.terminals("a")[0].0), case.terminals("d")[0]);
    assert!(fault(&|it| it.rows[a][d].0 = Some(Tag::Close)).contains("tag"));
    assert!(fault(&|it| it.rows[a][d].1 = ContextId(d.0)).contains("longest"));
    assert!(fault(&|it| it.contexts.reverse()).contains("malformed"));
    assert!(fault(&|it| it.initial = a).contains("initial"));
}
