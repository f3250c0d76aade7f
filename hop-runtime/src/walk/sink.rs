//! What a walk feeds.

use super::entry::Start;
use crate::tables::layout::{Output, Stamp};

/// What an action applies to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Subject {
    /// Its first token. For a list this is only the last token, as its action asks for no text.
    pub first_token: u32,
    /// The token after its last.
    pub end_token: u32,
    /// Whether it is known to be one token, which has a quicker span.
    pub is_token: bool,
    /// For a list, how many values lie under its first item.
    pub base: u32,
}

/// A builder of trees or of values. Each leaves the other's methods as they are.
pub(crate) trait Sink {
    /// Why it can stop the walk.
    type Stop;
    /// Which table of operations it is fed from.
    const OUTPUT: Output;

    /// Sets aside the results so far, as a slice postpones an operation.
    fn cut(&mut self);

    // For trees.

    /// How many nodes there are.
    fn nodes(&self) -> u32 {
        0
    }

    /// Adds the node that lies from `start` up to the token `end`.
    fn close_node(&mut self, _label: u16, _start: Start, _end: u32) {}

    /// Makes a token a leaf, or gives it a field.
    fn stamp_token(&mut self, _token: u32, _stamp: Stamp) {}

    /// Gives a field to the last node, which starts at `start`.
    fn name_node(&mut self, _field: u16, _start: Start) {}

    // For values.

    /// How many values a stack has.
    fn height(&self, _stack: u16) -> u32 {
        0
    }

    /// Whether the top value of a stack came after the latest cut.
    fn owns_top(&self, _stack: u16) -> bool {
        true
    }

    /// Learns that the frame from `start` has closed, before its action runs.
    fn close_value(&mut self, _start: Start) {}

    /// Runs an action.
    fn act(&mut self, _action: u16, _subject: Subject) -> Result<(), Self::Stop> {
        Ok(())
    }
}
