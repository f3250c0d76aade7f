//! Lays the rows over one another.

use hop_runtime::internal::layout::{Action, Row};
use rustc_hash::FxHashMap;

use super::draft::{Cells, Draft, SharedId};
use crate::collections::index::IdVec;
use crate::contextual::automaton::ContextId;
use crate::tables::limit::Limit;
use crate::tables::space::Space;

/// The table's numbers, and the offset of each context that has a draft.
pub fn pack(
    drafts: &IdVec<ContextId, Option<Draft>>,
    shared_rows: &IdVec<SharedId, Cells>,
) -> Result<(Vec<u16>, IdVec<ContextId, u32>), Limit> {
    let mut space = Space::default();
    let mut rows = Vec::new();
    let mut place = |otherwise, shared, view, cells: &Cells| {
        let row = Row {
            otherwise,
            // This is set below. Until all rows have offsets, only the shape counts.
            shared: ContextId(0),
            view,
            cells: cells.clone(),
        };
        let offset = space.take(row.shape().collect());
        rows.push((offset, shared, row));
        offset
    };
    let mut of_shared = shared_rows.filled(None);
    of_shared[SharedId(0)] = Some(place(Action::Fail, 0, 0, &Vec::new()));
    let mut offsets = drafts.filled(0);
    let mut placed = FxHashMap::default();
    for (id, draft) in drafts.entries() {
        let Some(draft) = draft else {
            continue;
        };
        let shared = *of_shared[draft.shared]
            .get_or_insert_with(|| place(Action::Fail, 0, 0, &shared_rows[draft.shared]));
        offsets[id] = *placed
            .entry(draft)
            .or_insert_with(|| place(draft.otherwise, shared, draft.view, &draft.cells));
    }
    Limit::CELLS.check(space.len())?;

    let mut cells = vec![Row::FREE; space.len()];
    let with_offset = |action: Action<ContextId>| action.map(|context| offsets[context]);
    for (offset, shared, row) in rows {
        let actions = row.cells.iter().map(|it| (it.0, with_offset(it.1)));
        let row = Row {
            otherwise: with_offset(row.otherwise),
            shared,
            view: row.view,
            cells: actions.collect(),
        };
        row.encode(&mut cells[offset as usize..]);
    }
    Ok((cells.into_flattened(), offsets))
}
