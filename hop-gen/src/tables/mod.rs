//! A network with no conflict to the runtime's tables, or to the sentences that show it ambiguous.

pub mod ambiguity;
pub mod fuse;
pub mod leading;
mod moves;
mod ops;
pub mod recognizer;
mod records;
pub mod steps;

use hop_runtime::internal::{LABEL_RANGE, Lists, NONE, Names, Tables};

use crate::collections::graph::set;
use crate::collections::index::{IdVec, ids};
use crate::collections::intern::Interner;
use crate::grammar::{Grammar, RuleId, TokenId};
use crate::lower::Lowering;
use crate::network::{Network, TooLarge};
use crate::precedence::chart::Chart;
use crate::precedence::contexts::Precedence;
use recognizer::{Recognizer, SubsetId};

ids! {
    /// A rule as trees show it: all the instances of a rule with parameters are one.
    NameId;
    /// A list of numbers in the tables.
    ListId;
}

/// The distinct names of the rules, and the name of each.
pub fn rule_names(grammar: &Grammar) -> (Interner<NameId, &str>, IdVec<RuleId, NameId>) {
    let mut names = Interner::default();
    let of_rule = grammar
        .rules
        .iter()
        .map(|rule| names.intern(rule.name.as_str()))
        .collect();
    (names, of_rule)
}

/// An unambiguous grammar, ready to be written as tables.
pub struct Machine {
    /// Its network, with the marks attached to terminals.
    pub attached: Network,
    /// The precedence table of that network.
    pub precedence: Precedence,
    /// The recognizer of that network.
    pub recognizer: Recognizer,
}

/// The tables of `machine`. `brackets` has 1 for a token that opens one, and -1 for a closer.
pub fn build(
    lowering: &Lowering,
    machine: &Machine,
    brackets: &IdVec<TokenId, i8>,
) -> Result<Tables, TooLarge> {
    let (
        Lowering {
            grammar,
            gaps,
            plan,
        },
        Machine {
            attached: network,
            precedence,
            recognizer,
        },
    ) = (lowering, machine);
    let too_large = |what| {
        Err(TooLarge {
            rule: network.rules[network.roots[0]].origin,
            what,
        })
    };
    if plan.fields.len() > LABEL_RANGE {
        return too_large("more than 1,023 different field names");
    }
    let mut tables = Tables::default();
    let mut steps = ops::Steps::new(gaps, plan);
    let records = records::Records::new(recognizer, &mut steps);
    if !steps.write(&mut tables) {
        return too_large("more than 32,000 tree or value operations");
    }
    let members = write_members(&mut tables, &Chart::new(network), recognizer);
    let lists = tables.lists.ends.len();
    let columns = network.terminals.len() + recognizer.classes.len();
    if [
        records.choices.len() / 3,
        lists,
        columns,
        network.rules.len(),
    ]
    .iter()
    .any(|count| *count > 65_000)
    {
        return too_large("a parser table of more than 65,000 rows");
    }
    moves::write(
        &mut tables,
        (grammar, network),
        precedence,
        recognizer,
        &records,
        &members,
    );
    tables.choices = records.choices.into();

    let (names, name_of) = rule_names(grammar);
    tables.labels = plan
        .labels
        .iter()
        .flat_map(|it| [name_of[it.rule].0 as u16, it.alternative as u16])
        .collect();
    tables.brackets = brackets
        .iter()
        .map(|weight| if *weight < 0 { NONE } else { *weight as u16 })
        .collect();
    tables.token_names = join_names(grammar.tokens.iter().map(|token| &token.name));
    tables.rule_names = join_names(names.iter());
    tables.field_names = join_names(plan.fields.iter().map(|names| names.join(" ")));
    Ok(tables)
}

/// Writes what the error pass needs of each state, and returns the number of each state's list.
fn write_members(
    tables: &mut Tables,
    chart: &Chart,
    recognizer: &Recognizer,
) -> IdVec<SubsetId, u16> {
    let mut lists = Interner::<ListId, Vec<u16>>::starting_with(Vec::new());
    let mut of_subset = |members: &Vec<recognizer::Member>| {
        let mut pair = |member: &recognizer::Member| {
            let callees = recognizer::state(chart.network, *member)
                .calls()
                .map(|(_, callee)| callee);
            let predicted = chart
                .corners(callees)
                .iter()
                .map(|rule| rule.0 as u16)
                .collect();
            [member.0.0 as u16, lists.intern(predicted).0 as u16]
        };
        let pairs = set(members.iter().map(&mut pair));
        lists.intern(pairs.into_flattened()).0 as u16
    };
    let members = recognizer.subsets.iter().map(&mut of_subset).collect();
    tables.lists = Lists {
        items: lists.concat().into(),
        ends: ends(lists.iter().map(Vec::len)).into(),
    };
    members
}

fn join_names(names: impl Iterator<Item = impl AsRef<str>>) -> Names {
    let names: Vec<String> = names.map(|name| name.as_ref().to_owned()).collect();
    Names {
        text: names.concat().into(),
        ends: ends(names.iter().map(String::len)).into(),
    }
}

fn ends(lengths: impl Iterator<Item = usize>) -> Vec<u32> {
    let add = |end: &mut usize, length| {
        *end += length;
        Some(*end as u32)
    };
    lengths.scan(0, add).collect()
}
