//! Realistic grammars.
