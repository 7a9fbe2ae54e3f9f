//! Viro's notation for the nesting of a smooth curve, such as `<J + 15>` or `<9 + 1<1>>`.

/// Ovals side by side, each with what it holds.
#[derive(Clone, Default)]
pub(super) struct Nest(pub Vec<Nest>);

impl Nest {
    /// The empty ovals as their number, and then each of the others, in the order of their texts.
    fn terms(&self) -> Vec<String> {
        let filled = self.0.iter().filter(|inner| !inner.0.is_empty());
        let mut terms: Vec<String> = filled
            .map(|inner| format!("1<{}>", inner.terms().join(" + ")))
            .collect();
        terms.sort();
        if terms.len() < self.0.len() {
            terms.insert(0, (self.0.len() - terms.len()).to_string());
        }
        terms
    }

    /// `J` is the one-sided component of a curve of odd degree.
    pub fn scheme(&self, has_one_sided: bool) -> String {
        let terms: Vec<String> = has_one_sided
            .then(|| "J".into())
            .into_iter()
            .chain(self.terms())
            .collect();
        if terms.is_empty() {
            "<0>".into()
        } else {
            format!("<{}>", terms.join(" + "))
        }
    }
}

/// The scheme as we write it, from any order of its terms, with `2<1>` for `1<1> + 1<1>`, and with `⟨`, `⟩` and `⊔`.
pub(crate) fn canonical_scheme(text: &str) -> Option<String> {
    let plain = |c| match c {
        '⟨' | '〈' => '<',
        '⟩' | '〉' => '>',
        '⊔' | '∐' => '+',
        other => other,
    };
    let text: String = text
        .chars()
        .filter(|c| !c.is_whitespace())
        .map(plain)
        .collect();
    let mut reader = Reader {
        rest: text.strip_prefix('<')?,
        has_one_sided: false,
        ovals_left: MAX_OVALS,
    };
    let nest = reader.until_closed(0)?;
    reader
        .rest
        .is_empty()
        .then(|| nest.scheme(reader.has_one_sided))
}

/// No curve within the limit on the degree has more ovals (Harnack), or deeper nests (Bézout).
const MAX_OVALS: usize = 20_000;
const MAX_LEVELS: usize = 100;

struct Reader<'a> {
    rest: &'a str,
    has_one_sided: bool,
    ovals_left: usize,
}

impl Reader<'_> {
    fn take(&mut self, symbol: char) -> bool {
        self.rest
            .strip_prefix(symbol)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn until_closed(&mut self, level: usize) -> Option<Nest> {
        let mut nest = Nest::default();
        loop {
            if level == 0 && !self.has_one_sided && self.take('J') {
                self.has_one_sided = true;
            } else {
                let (digits, rest) = self
                    .rest
                    .split_at(self.rest.find(|c: char| !c.is_ascii_digit())?);
                let (count, before): (usize, _) = (digits.parse().ok()?, self.ovals_left);
                self.rest = rest;
                let inner = if level < MAX_LEVELS && self.take('<') {
                    self.until_closed(level + 1)?
                } else {
                    Nest::default()
                };
                self.ovals_left =
                    before.checked_sub(count.checked_mul(1 + before - self.ovals_left)?)?;
                nest.0.extend(std::iter::repeat_n(inner, count));
            }
            if !self.take('+') {
                return self.take('>').then_some(nest);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn schemes_are_read_as_people_write_them() {
        for (text, canonical) in [
            ("<0>", "<0>"),
            ("⟨1⟨1⟩ ⊔ 9⟩", "<9 + 1<1>>"),
            ("<2<1>+J+1+2>", "<J + 3 + 1<1> + 1<1>>"),
        ] {
            assert_eq!(canonical_scheme(text).as_deref(), Some(canonical));
        }
        for text in ["", "<>", "<1", "<1<J>>", "<J+J>", "<1>1", "<999<999<999>>>"] {
            assert_eq!(canonical_scheme(text), None, "{text}");
        }
    }
}
