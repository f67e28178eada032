//! A sum of doubles that neither rounds nor overflows until it is read, so that it does not depend
//! on the order of its terms.

const fn two_to(power: i64) -> f64 {
    f64::from_bits(((power + 1023) as u64) << 52)
}

/// No list of smaller terms is long enough to overflow.
const HUGE: f64 = two_to(960);
const SHRINK: f64 = two_to(-64);

#[derive(Clone, Default)]
pub struct ExactSum {
    ordinary: Vec<f64>,
    /// Times `SHRINK`.
    huge: Vec<f64>,
    /// The sum of the terms that are infinite or NaN.
    infinite: f64,
}

/// Whether a plain sum with this term could overflow on its way.
#[inline]
pub fn is_huge(number: f64) -> bool {
    (number.abs() >= HUGE) & (number.abs() <= f64::MAX)
}

impl ExactSum {
    pub fn add(&mut self, number: f64) {
        if is_huge(number) {
            grow(&mut self.huge, number * SHRINK);
        } else if number.is_finite() {
            grow(&mut self.ordinary, number);
        } else {
            self.infinite += number;
        }
    }

    pub fn merge(&mut self, other: &Self) {
        (other.ordinary.iter()).for_each(|&part| grow(&mut self.ordinary, part));
        (other.huge.iter()).for_each(|&part| grow(&mut self.huge, part));
        self.infinite += other.infinite;
    }

    pub fn rounded(mut self) -> f64 {
        if self.infinite != 0.0 {
            return self.infinite;
        }
        if nearest(&self.huge).abs() < two_to(1020) * SHRINK {
            (self.huge.iter()).for_each(|part| grow(&mut self.ordinary, part / SHRINK));
            return nearest(&self.ordinary);
        }
        // Tiny parts would shrink to nothing. They can only break a tie, by the sign of their sum.
        let (tiny, others): (Vec<f64>, _) =
            (self.ordinary.iter()).partition(|part| part.abs() < two_to(-900));
        others
            .iter()
            .for_each(|part| grow(&mut self.huge, part * SHRINK));
        if nearest(&tiny) != 0.0 {
            grow(&mut self.huge, f64::MIN_POSITIVE.copysign(nearest(&tiny)));
        }
        nearest(&self.huge) / SHRINK
    }
}

/// The rounded sum, and its error (Knuth's TwoSum).
#[inline]
pub fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let part = sum - a;
    (sum, (a - (sum - part)) + (b - part))
}

/// Adds to a list of doubles that share no bits, the smallest first (Shewchuk's expansion).
fn grow(parts: &mut Vec<f64>, mut number: f64) {
    parts.retain_mut(|part| {
        (number, *part) = two_sum(number, *part);
        *part != 0.0
    });
    parts.push(number);
}

/// The double nearest to the sum of such a list.
fn nearest(mut parts: &[f64]) -> f64 {
    let (mut sum, mut error) = (0.0, 0.0);
    while let (true, [lower @ .., part]) = (error == 0.0, parts) {
        (sum, error) = two_sum(sum, *part);
        parts = lower;
    }
    // At a tie, the parts that are left decide.
    let pushes_on = parts
        .last()
        .is_some_and(|part| part.signum() == f64::signum(error));
    let across = sum + 2.0 * error;
    if pushes_on && across - sum == 2.0 * error {
        across
    } else {
        sum
    }
}
