//! Integers of one width side by side in one allocation, for the inner loops of exact arithmetic.
//!
//! **Contract.** Entries are in two's complement and arithmetic wraps, so an entry is right whenever
//! its true value fits the width asked for, even if values on the way did not.

use dashu_base::Sign;
use dashu_int::{DoubleWord, UBig, Word};
use smallvec::SmallVec;

use super::{Dyadic, Integer, sign};

const WORD_BITS: usize = Word::BITS as usize;
/// From so many words in both factors, Karatsuba's method is worth its allocations.
/// Measured on `singular moved hard frontier whole` with `auto`.
const LONG_FACTOR: usize = 56;

type Words = SmallVec<[Word; 16]>;

#[derive(Clone)]
pub(crate) struct IntegerTable {
    width: usize,
    words: Vec<Word>,
}

/// `target` += `source`·`factor`, where `source` is no longer than `target`.
#[inline]
fn add_product(target: &mut [Word], source: &[Word], factor: Word) {
    let (low, high) = target.split_at_mut(source.len());
    let mut carry = 0;
    for (slot, &word) in low.iter_mut().zip(source) {
        let sum = DoubleWord::from(word) * DoubleWord::from(factor)
            + DoubleWord::from(*slot)
            + DoubleWord::from(carry);
        (*slot, carry) = (sum as Word, (sum >> WORD_BITS) as Word);
    }
    for slot in high {
        let (sum, overflow) = slot.overflowing_add(carry);
        (*slot, carry) = (sum, Word::from(overflow));
    }
}

/// The complement, which is -1 minus the number.
#[inline]
fn invert(words: &mut [Word]) {
    words.iter_mut().for_each(|word| *word = !*word);
}

#[inline]
fn negate(words: &mut [Word]) {
    let mut carry = true;
    for word in words {
        (*word, carry) = (!*word).overflowing_add(carry.into());
    }
}

/// `target` += `source`·`factor`, for two of one width.
#[inline]
fn add_multiple(target: &mut [Word], source: &[Word], factor: &Integer) {
    let (sign, digits) = factor.as_sign_words();
    // !(!a + b) is a - b.
    if sign == Sign::Negative {
        invert(target);
    }
    if digits.len() >= LONG_FACTOR {
        let product = UBig::from_words(source) * UBig::from_words(digits);
        add_product(
            target,
            &product.as_words()[..product.as_words().len().min(source.len())],
            1,
        );
    } else {
        for (place, &digit) in digits
            .iter()
            .enumerate()
            .take(target.len())
            .filter(|(_, digit)| **digit != 0)
        {
            add_product(&mut target[place..], &source[..source.len() - place], digit);
        }
    }
    if sign == Sign::Negative {
        invert(target);
    }
}

impl IntegerTable {
    /// `len` zeros, with room for absolute values below 2^`bits`.
    pub fn new(len: usize, bits: usize) -> Self {
        let width = bits / WORD_BITS + 1;
        Self {
            width,
            words: vec![0; len * width],
        }
    }

    pub fn from_integers(values: &[Integer], bits: usize) -> Self {
        let mut table = Self::new(values.len(), bits);
        values
            .iter()
            .enumerate()
            .for_each(|(index, value)| table.add_integer(index, value, 0));
        table
    }

    pub fn len(&self) -> usize {
        self.words.len() / self.width
    }

    /// Words in an entry.
    pub fn width(&self) -> usize {
        self.width
    }

    #[inline]
    fn entry(&self, index: usize) -> &[Word] {
        &self.words[index * self.width..][..self.width]
    }

    #[inline]
    fn entry_mut(&mut self, index: usize) -> &mut [Word] {
        &mut self.words[index * self.width..][..self.width]
    }

    #[inline]
    fn pair(&mut self, target: usize, source: usize) -> (&mut [Word], &[Word]) {
        let width = self.width;
        let (low, high) = self.words.split_at_mut(target.max(source) * width);
        let (low, high) = (
            &mut low[target.min(source) * width..][..width],
            &mut high[..width],
        );
        if target < source {
            (low, high)
        } else {
            (high, low)
        }
    }

    #[inline]
    pub fn sign(&self, index: usize) -> i8 {
        let entry = self.entry(index);
        if entry[self.width - 1] >> (WORD_BITS - 1) == 1 {
            -1
        } else {
            i8::from(entry.iter().any(|&word| word != 0))
        }
    }

    pub fn get(&self, index: usize) -> Integer {
        match *self.entry(index) {
            [word] => return word.cast_signed().into(),
            [low, high] => {
                return (DoubleWord::from(high) << WORD_BITS | DoubleWord::from(low))
                    .cast_signed()
                    .into();
            }
            _ if self.sign(index) >= 0 => {
                return Integer::from_sign_words(Sign::Positive, self.entry(index));
            }
            _ => {}
        }
        let mut magnitude = Words::from_slice(self.entry(index));
        negate(&mut magnitude);
        Integer::from_sign_words(Sign::Negative, &magnitude)
    }

    pub fn integers(&self) -> Vec<Integer> {
        (0..self.len()).map(|index| self.get(index)).collect()
    }

    pub fn clear(&mut self, index: usize) {
        self.entry_mut(index).fill(0);
    }

    /// Entry `index` += `value`, shifted up by whole `words`.
    #[inline]
    pub fn add_integer(&mut self, index: usize, value: &Integer, words: usize) {
        let (target, (sign, digits)) = (&mut self.entry_mut(index)[words..], value.as_sign_words());
        if sign == Sign::Negative {
            invert(target);
        }
        add_product(target, &digits[..digits.len().min(target.len())], 1);
        if sign == Sign::Negative {
            invert(target);
        }
    }

    /// Entry `target` += entry `source`.
    #[inline]
    pub fn add(&mut self, target: usize, source: usize) {
        let (target, source) = self.pair(target, source);
        let mut carry = 0;
        for (slot, &word) in target.iter_mut().zip(source) {
            let sum = DoubleWord::from(*slot) + DoubleWord::from(word) + carry;
            (*slot, carry) = (sum as Word, sum >> WORD_BITS);
        }
    }

    /// Entry `target` += entry `source` times `factor`.
    #[inline]
    pub fn add_multiple(&mut self, target: usize, source: usize, factor: &Integer) {
        let (target, source) = self.pair(target, source);
        add_multiple(target, source, factor);
    }

    /// As [`Self::add_multiple`], from a table of the same width.
    #[inline]
    pub fn add_multiple_from(
        &mut self,
        target: usize,
        other: &Self,
        source: usize,
        factor: &Integer,
    ) {
        add_multiple(self.entry_mut(target), other.entry(source), factor);
    }

    #[inline]
    pub fn multiply(&mut self, index: usize, factor: &Integer) {
        let entry = self.entry_mut(index);
        if let (Sign::Positive, &[digit]) = factor.as_sign_words() {
            let mut carry = 0;
            for slot in entry {
                let product = DoubleWord::from(*slot) * DoubleWord::from(digit) + carry;
                (*slot, carry) = (product as Word, product >> WORD_BITS);
            }
        } else {
            let old = Words::from_slice(entry);
            entry.fill(0);
            add_multiple(entry, &old, factor);
        }
    }

    /// Multiplies an entry by a fraction, off by less than [`WordFraction::words`] + 1. It is exact if
    /// the entry ends in a whole word more of zeros than the fraction has after its point.
    pub fn multiply_by_fraction(&mut self, index: usize, fraction: &WordFraction) {
        let is_negative = self.sign(index) < 0;
        let (entry, digits, places) = (
            self.entry_mut(index),
            fraction.scaled.as_sign_words().1,
            fraction.words_after_point,
        );
        if is_negative {
            negate(entry);
        }
        let len = entry
            .iter()
            .rposition(|&word| word != 0)
            .map_or(0, |top| top + 1);
        // The product from its last dropped word up. Terms wholly below that are left out.
        let mut high = SmallVec::<[Word; 64]>::from_elem(0, entry.len() + 2);
        if len.min(digits.len()) >= LONG_FACTOR {
            let product = Integer::from_sign_words(Sign::Positive, entry) * &fraction.scaled;
            high.iter_mut()
                .zip(product.as_sign_words().1.iter().skip(places - 1))
                .for_each(|(slot, word)| *slot = *word);
        } else {
            for (place, &digit) in digits.iter().enumerate() {
                let (first, offset) = (
                    (places - 1).saturating_sub(place),
                    (place + 1).saturating_sub(places),
                );
                if first < len {
                    let end = (offset + len - first + 1).min(high.len());
                    add_product(&mut high[offset..end], &entry[first..len], digit);
                }
            }
        }
        entry.copy_from_slice(&high[1..=entry.len()]);
        if is_negative != (sign(&fraction.scaled) < 0) {
            negate(entry);
        }
    }
}

/// A dyadic number below 4 in absolute value, as whole words after the point.
pub(crate) struct WordFraction {
    scaled: Integer,
    words_after_point: usize,
}

impl WordFraction {
    pub fn new(value: &Dyadic) -> Self {
        let words_after_point = value.exponent.div_ceil(WORD_BITS).max(1);
        Self {
            scaled: value.floor_at(words_after_point * WORD_BITS),
            words_after_point,
        }
    }

    pub fn words(&self) -> usize {
        self.words_after_point + 1
    }

    /// The words and bits after the point for a computation in fixed point whose result is wanted to
    /// `precision` bits. The extra word absorbs the errors of all its products.
    pub fn working_words_and_bits(precision: usize) -> (usize, usize) {
        let words = precision.div_ceil(WORD_BITS) + 64 / WORD_BITS;
        (words, words * WORD_BITS)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::number::{abs, bits};
    use crate::testing::seeded;

    fn integers(max_words: usize) -> impl Strategy<Value = Integer> {
        let words = prop::collection::vec(
            prop_oneof![any::<Word>(), Just(0), Just(Word::MAX)],
            0..max_words,
        );
        (any::<bool>(), words)
            .prop_map(|(negative, words)| Integer::from_sign_words(negative.into(), &words))
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn entries_compute_as_integers(a in integers(4), b in integers(4), c in integers(70)) {
            let mut table = IntegerTable::from_integers(&[a.clone(), b.clone()], bits(&a).max(bits(&b)) + 2 * bits(&c) + 2);
            table.add_multiple(0, 1, &c);
            table.add(1, 0);
            table.multiply(1, &c);

            let first = &a + &b * &c;
            prop_assert_eq!(table.sign(0), sign(&first));
            prop_assert_eq!(table.integers(), [first.clone(), (&first + b) * c]);
        }

        #[test]
        fn products_with_fractions_keep_their_bound(a in integers(90), t in integers(80), slack in 0..70usize, exact: bool) {
            let t = Dyadic::new(t.clone(), (bits(&t) + slack).saturating_sub(1));
            let a = if exact { a << (t.exponent + 64) } else { a };
            let (mut table, fraction) = (IntegerTable::from_integers(std::slice::from_ref(&a), bits(&a) + 1), WordFraction::new(&t));
            table.multiply_by_fraction(0, &fraction);
            let error = abs(&((table.get(0) << t.exponent) - a * &t.numerator));
            prop_assert!(error < if exact { Integer::ONE } else { Integer::from(fraction.words() + 1) << t.exponent }, "off by {}", error);
        }
    }
}
