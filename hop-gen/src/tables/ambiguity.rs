//! Turns the recognizer's clashes into shortest sentences with two derivations.

use rustc_hash::FxHashSet;

use super::recognizer::{Clash, ClassId, Letter, Recognizer, SubsetId};
use crate::collections::index::{Id, ids};
use crate::collections::shortest::{ShortestTexts, Unfolded, unfold};
use crate::network::shortest::{Ambiguous, Shortest};
use crate::network::{Network, TerminalId};

/// How many sentences to return. Many clashes have one cause.
const MOST: usize = 40;

/// Longer texts are cut: they would show nothing.
const MAX_TEXT: usize = 10_000;

/// A sentence for each kind of clash, shortest first.
pub fn sentences(network: &Network, recognizer: &Recognizer) -> Vec<Ambiguous> {
    let shortest = Shortest::new(network);
    let texts = Texts::new(recognizer);
    let mut clashes = recognizer.clashes.clone();
    clashes.sort_by_cached_key(|clash| {
        let (rule, state) = clash.member;
        texts.length(clash) + shortest.completion_length(rule, state)
    });
    // Clashes between the same marks have one cause.
    let mut causes = FxHashSet::default();
    clashes.retain(|clash| causes.insert(clash.gaps));

    let mut found = Vec::new();
    for clash in clashes.iter().take(MOST) {
        let (rule, state) = clash.member;
        let sentence = shortest.ambiguous(rule, state, texts.text(clash));
        if !found.contains(&sentence) {
            found.push(sentence);
        }
    }
    found
}

ids! {
    /// A state of the recognizer, or after all those, a class.
    GoalId;
}

/// A part of a text.
#[derive(Clone, Copy)]
enum Part {
    /// The shortest text from the start of a handle to a state.
    Reach(SubsetId),
    /// A terminal, or the shortest handle of a class.
    Read(Letter),
}

/// The shortest text of each state and each class, as its parts.
struct Texts {
    subsets: usize,
    goals: ShortestTexts<GoalId, [Option<Part>; 2]>,
}

impl Texts {
    fn new(recognizer: &Recognizer) -> Self {
        let subsets = recognizer.subsets.len();
        let mut goals = ShortestTexts::new(subsets + recognizer.classes.len());
        for start in recognizer.starts.iter().chain(&recognizer.roots) {
            goals.offer(GoalId(start.0), 0, [None, None]);
        }
        goals.settle_in_rounds(|goals| {
            for (from, moves) in recognizer.moves.entries() {
                let before = goals.length(GoalId(from.0));
                let reach = Some(Part::Reach(from));
                if let Some((class, _)) = recognizer.exits[from] {
                    goals.offer(class_goal(subsets, class), before, [reach, None]);
                }
                for it in moves {
                    let length = match it.letter {
                        Letter::Terminal(_) => 1,
                        Letter::Class(class) => goals.length(class_goal(subsets, class)),
                    };
                    let parts = [reach, Some(Part::Read(it.letter))];
                    goals.offer(GoalId(it.to.0), before + length, parts);
                }
            }
        });
        Self { subsets, goals }
    }

    /// The length of [`Self::text`], were it not cut.
    fn length(&self, clash: &Clash) -> u64 {
        let last = match clash.letter {
            None => 0,
            Some(Letter::Terminal(_)) => 1,
            Some(Letter::Class(class)) => self.goals.length(class_goal(self.subsets, class)),
        };
        self.goals.length(GoalId(clash.from.0)) + last
    }

    /// The text from the start of a handle to where the two ways of `clash` meet.
    fn text(&self, clash: &Clash) -> Vec<TerminalId> {
        let mut parts = vec![Part::Reach(clash.from)];
        parts.extend(clash.letter.map(Part::Read));
        unfold(parts, MAX_TEXT, |part| {
            let goal = match part {
                Part::Read(Letter::Terminal(terminal)) => return Unfolded::Letter(terminal),
                Part::Read(Letter::Class(class)) => class_goal(self.subsets, class),
                Part::Reach(subset) => GoalId(subset.0),
            };
            // A text too long to count has no parts.
            let parts = self.goals.get(goal).into_iter().flatten().flatten();
            Unfolded::Symbols(parts.copied().collect())
        })
    }
}

#[inline(always)]
fn class_goal(subsets: usize, class: ClassId) -> GoalId {
    GoalId::new(subsets + class.index())
}
