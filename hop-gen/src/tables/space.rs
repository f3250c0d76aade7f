//! Finds room for rows that overlap.

use rustc_hash::FxHashMap;

/// How far back from the end to look for room. Further would take quadratic time for little gain.
const REACH: usize = 4096;

/// Which cells belong to a row.
#[derive(Default)]
pub struct Space {
    is_taken: Vec<bool>,
    /// For the shape of a row, the offset below which it is known not to fit.
    tried: FxHashMap<Vec<usize>, usize>,
}

impl Space {
    /// How many cells there are, up to the last that is taken.
    pub fn len(&self) -> usize {
        self.is_taken.len()
    }

    /// Takes the cells for a row at the first offset where all are free, and returns that. `shape`
    /// has how far each is from the offset, in rising order.
    pub fn take(&mut self, shape: Vec<usize>) -> u32 {
        let untried = self.tried.get(&shape).copied().unwrap_or(0);
        let offset = self.first_fit(&shape, untried);
        let end = offset + shape[shape.len() - 1] + 1;
        if self.is_taken.len() < end {
            self.is_taken.resize(end, false);
        }
        for distance in &shape {
            self.is_taken[offset + distance] = true;
        }
        self.tried.insert(shape, offset + 1);
        u32::try_from(offset).expect("60,000 rows of 65,000 columns fit in 32 bits")
    }

    /// A plain loop, as this is the generator's hottest and build scripts are not optimised.
    fn first_fit(&self, shape: &[usize], from: usize) -> usize {
        let is_taken = self.is_taken.as_slice();
        let (length, count) = (is_taken.len(), shape.len());
        let mut offset = from.max(length.saturating_sub(REACH));
        let mut checked = 0;
        while checked < count {
            let place = offset + shape[checked];
            if place < length && is_taken[place] {
                offset += 1;
                checked = 0;
            } else {
                checked += 1;
            }
        }
        offset
    }
}
