//! The part of an automaton that a parser can get to. The construction leaves some that it cannot.

use crate::collections::index::IdVec;
use crate::contextual::automaton::{
    Automaton, ClassId, Context, ContextId, Letter, Move, Reduction,
};
use crate::tables::limit::Limit;

/// The reductions of `context` that some token asks for.
pub fn reductions(context: &Context) -> impl Iterator<Item = &Reduction> {
    let all = context.reduction.iter().chain(&context.carries);
    all.filter(|it| !it.terminals.is_empty())
}

/// Whether a reduction takes the place of `shift`.
pub fn is_overruled(context: &Context, shift: &Move) -> bool {
    let Letter::Terminal(terminal) = shift.letter else {
        return false;
    };
    let mut carries = context.carries.iter();
    carries.any(|it| it.terminals.contains(terminal))
}

/// The contexts and classes that the roots reach.
pub struct Used {
    pub contexts: Vec<ContextId>,
    classes: IdVec<ClassId, bool>,
}

impl Used {
    pub fn new(automaton: &Automaton) -> Self {
        let mut used = Self {
            contexts: Vec::new(),
            classes: automaton.classes.filled(false),
        };
        let mut is_reached = automaton.contexts.filled(false);
        let mut is_predicted = automaton.predictions.filled(false);
        // For each class that no reduction gives yet, the contexts that reading it leads to.
        let mut waiting = automaton.classes.filled(Vec::new());
        let mut pending = automaton.roots.clone();
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut is_reached[id], true) {
                continue;
            }
            used.contexts.push(id);
            let context = &automaton.contexts[id];
            let mut shared = &[][..];
            if let Some(prediction) = context.prediction
                && !std::mem::replace(&mut is_predicted[prediction], true)
            {
                shared = &automaton.predictions[prediction];
            }
            let own = context.moves.iter().filter(|it| !is_overruled(context, it));
            for it in own.chain(shared) {
                match it.letter {
                    Letter::Class(class) if !used.classes[class] => waiting[class].push(it.to),
                    _ => pending.push(it.to),
                }
            }
            for reduction in reductions(context) {
                used.classes[reduction.class] = true;
                pending.append(&mut waiting[reduction.class]);
            }
            let rest = context.rest.iter().filter(|it| !it.terminals.is_empty());
            pending.extend(rest.map(|it| it.context));
        }
        used
    }

    /// The column of each class that is used.
    pub fn columns(&self, kinds: usize) -> Result<IdVec<ClassId, Option<u16>>, Limit> {
        let mut columns = self.classes.filled(None);
        let used = self.classes.ids().filter(|class| self.classes[*class]);
        for (column, class) in (kinds..).zip(used) {
            columns[class] = Some(Limit::ROWS.index(column)?);
        }
        Ok(columns)
    }
}
