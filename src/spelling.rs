//! Suggestions for a misspelt name.

/// The nearest of the `names`, if it is one slip away, or two for a long one.
pub(crate) fn nearest<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.chars().take(64).flat_map(char::to_lowercase).collect();
    let slips = names
        .into_iter()
        .map(|name| (strsim::osa_distance(&word, &name.to_lowercase()), name));
    let near = slips.filter(|(slips, name)| *slips <= if name.len() > 6 { 2 } else { 1 });
    near.min_by_key(|(slips, _)| *slips).map(|(_, name)| name)
}
