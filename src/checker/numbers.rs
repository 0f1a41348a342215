//! Arithmetic that reports an overflow. The checker uses no other on numbers that it is given.

use super::fault::Fault;

pub fn add(one: i64, other: i64) -> Result<i64, Fault> {
    one.checked_add(other).ok_or(Fault::Overflow)
}

pub fn multiply(one: i64, other: i64) -> Result<i64, Fault> {
    one.checked_mul(other).ok_or(Fault::Overflow)
}

pub fn subtract(one: i64, other: i64) -> Result<i64, Fault> {
    one.checked_sub(other).ok_or(Fault::Overflow)
}

/// The greatest common divisor. That of 0 and 0 is 0.
pub fn gcd(mut one: u64, mut other: u64) -> u64 {
    while other != 0 {
        (one, other) = (other, one % other);
    }
    one
}

/// Pairs of a key and a number, sorted by key, with those of one key added up and zeros left out.
pub fn summed(mut terms: Vec<(usize, i64)>) -> Result<Vec<(usize, i64)>, Fault> {
    terms.sort_by_key(|&(key, _)| key);
    let mut sums: Vec<(usize, i64)> = Vec::with_capacity(terms.len());
    for (key, number) in terms {
        match sums.last_mut() {
            Some((last, sum)) if *last == key => *sum = add(*sum, number)?,
            _ => sums.push((key, number)),
        }
    }
    sums.retain(|&(_, sum)| sum != 0);
    Ok(sums)
}
