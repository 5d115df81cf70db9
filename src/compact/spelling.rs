//! Finding what a mistyped name may have meant.

/// The candidates that are at most a few typing slips from `typed`, nearest first, `most` at most.
/// Comparison is by character, so the caller folds case on both sides.
pub fn nearest<T: AsRef<str>>(typed: &str, candidates: impl IntoIterator<Item = T>, most: usize) -> Vec<T> {
    let typed: Vec<char> = typed.chars().collect();
    let allowed = (1 + typed.len() / 5).min(3);
    let mut table = Vec::new();
    let mut by_distance: [Vec<T>; 4] = Default::default();
    for candidate in candidates {
        if let Some(distance) = distance(&typed, candidate.as_ref(), allowed, &mut table) {
            let found = &mut by_distance[distance];
            if found.len() < most && found.iter().all(|other| other.as_ref() != candidate.as_ref()) {
                found.push(candidate);
            }
        }
    }
    by_distance.into_iter().flatten().take(most).collect()
}

/// The number of insertions, deletions, substitutions and swaps of neighbours, if within `allowed`.
fn distance(typed: &[char], candidate: &str, allowed: usize, table: &mut Vec<usize>) -> Option<usize> {
    if candidate.chars().count().abs_diff(typed.len()) > allowed {
        return None;
    }
    // Three rows of the usual table, used in rotation.
    let width = typed.len() + 1;
    table.clear();
    table.extend((0..3 * width).map(|cell| cell % width));
    let (mut row, mut previous) = (0, None);
    for character in candidate.chars() {
        row += 1;
        let [this, above, two_above] = [row, row + 2, row + 1].map(|row| row % 3 * width);
        table[this] = row;
        for column in 1..width {
            let substituted = table[above + column - 1] + usize::from(typed[column - 1] != character);
            let mut best = substituted.min(table[above + column] + 1).min(table[this + column - 1] + 1);
            if column > 1 && typed[column - 2] == character && previous == Some(typed[column - 1]) {
                best = best.min(table[two_above + column - 2] + 1);
            }
            table[this + column] = best;
        }
        if table[this..this + width].iter().all(|&cell| cell > allowed) {
            return None;
        }
        previous = Some(character);
    }
    Some(table[row % 3 * width + typed.len()]).filter(|&distance| distance <= allowed)
}
