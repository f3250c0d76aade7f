//! What the error pass needs of each state: the rules that it is in, and those that each predicts.

use hop_runtime::internal::{Lists, Tables, layout};

use super::limit::{Limit, narrow};
use super::recognizer::{self, Member, Recognizer, SubsetId};
use crate::collections::graph::set;
use crate::collections::index::{Id, IdVec, ids};
use crate::collections::intern::Interner;
use crate::network::Network;
use crate::precedence::chart::Chart;

ids! {
    /// A list of numbers in the tables.
    ListId;
}

/// Writes the table `lists`, and returns which of them has the members of each state.
pub fn write(
    tables: &mut Tables,
    network: &Network,
    recognizer: &Recognizer,
) -> Result<IdVec<SubsetId, u16>, Limit> {
    Limit::ROWS.check(network.rules.len())?;
    let chart = Chart::new(network);
    let mut lists = Interner::<ListId, Vec<u16>>::starting_with(Vec::new());
    let mut number = |list| Limit::ROWS.index(lists.intern(list).index());

    let mut of_subsets = IdVec::default();
    for subset in recognizer.subsets.iter() {
        let mut members = Vec::new();
        for &member in subset {
            let (rule, _) = member;
            let member = layout::Member {
                rule: narrow(rule.index()),
                predicted: number(predicted(&chart, member))?,
            };
            members.push(member.encode());
        }
        of_subsets.add(number(set(members).into_flattened())?);
    }
    tables.lists = Lists::from_iter(lists.iter());
    Ok(of_subsets)
}

/// The rules that a handle can be, if it begins right after `member`.
fn predicted(chart: &Chart, member: Member) -> Vec<u16> {
    let calls = recognizer::state(chart.network, member).calls();
    let rules = chart.corners(calls.map(|(_, callee)| callee));
    rules.iter().map(|rule| narrow(rule.index())).collect()
}
