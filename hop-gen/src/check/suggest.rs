//! "Did you mean".

/// Longer names get no suggestion, since comparing two takes the product of their lengths.
const LONGEST: usize = 64;

/// The first of the `known` names that is nearest to `name`, if it is near enough to be a slip.
pub fn closest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let letters = |text: &str| text.to_lowercase().chars().collect::<Vec<_>>();
    let wanted = Some(letters(name)).filter(|wanted| wanted.len() <= LONGEST)?;
    let allowed = (wanted.len() / 3).min(3);
    known
        .filter(|known| *known != name && known.chars().count().abs_diff(wanted.len()) <= allowed)
        .map(|known| (distance(&wanted, &letters(known)), known))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, known)| known)
}

/// How many letters must be added, dropped, changed or swapped with a neighbour to turn `a` into
/// `b`.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut rows = vec![(0..=b.len()).collect::<Vec<_>>()];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let changed = rows[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let mut best = changed.min(rows[i - 1][j] + 1).min(row[j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                best = best.min(rows[i - 2][j - 2] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}
