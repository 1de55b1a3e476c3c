//! Counts derivations in a graph without listing them.

use std::fmt;

use num_bigint::BigUint;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Count {
    Finite(BigUint),
    Infinite,
}

impl Count {
    pub fn is_one(&self) -> bool {
        *self == Count::Finite(1u8.into())
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Count::Finite(count) => count.fmt(f),
            Count::Infinite => f.write_str("infinite"),
        }
    }
}

/// Stands for a part with one derivation.
pub(crate) const LEAF: u32 = u32::MAX;

/// The nodes below `root`, each after its parts, and whether any is a part of itself.
///
/// `ways` lists the ways to make a node, each from two parts.
pub(crate) fn bottom_up<Ways: Iterator<Item = [u32; 2]>>(
    size: usize,
    root: u32,
    ways: impl Fn(u32) -> Ways,
) -> (Vec<u32>, bool) {
    #[derive(Clone, Copy, PartialEq)]
    enum Mark {
        New,
        Open,
        Done,
    }
    let mut marks = vec![Mark::New; size];
    let (mut order, mut is_cyclic) = (Vec::new(), false);
    let mut pending = vec![(root, false)];
    while let Some((node, is_leaving)) = pending.pop() {
        if is_leaving {
            marks[node as usize] = Mark::Done;
            order.push(node);
        } else if marks[node as usize] == Mark::New {
            marks[node as usize] = Mark::Open;
            pending.push((node, true));
            for part in ways(node).flatten().filter(|&part| part != LEAF) {
                is_cyclic |= marks[part as usize] == Mark::Open;
                pending.extend((marks[part as usize] == Mark::New).then_some((part, false)));
            }
        }
    }
    (order, is_cyclic)
}

/// Every node must have some finite derivation. One with no ways has exactly one.
pub(crate) fn count<Ways: Iterator<Item = [u32; 2]>>(size: usize, root: u32, ways: impl Fn(u32) -> Ways) -> Count {
    let (order, is_cyclic) = bottom_up(size, root, &ways);
    if is_cyclic {
        return Count::Infinite;
    }
    // Nearly all counts fit a word. A count of zero here means that it is among the large ones.
    let mut small = vec![0u64; size];
    let mut large = rustc_hash::FxHashMap::<u32, BigUint>::default();
    for node in order {
        let of = |part: u32| if part == LEAF { 1 } else { small[part as usize] };
        let fits = ways(node)
            .try_fold(0u64, |sum, [a, b]| sum.checked_add(of(a).checked_mul(of(b)).filter(|&product| product > 0)?));
        match fits {
            Some(sum) => small[node as usize] = sum.max(1),
            None => {
                let big = |part: u32| large.get(&part).cloned().unwrap_or_else(|| of(part).into());
                let sum = ways(node).map(|[a, b]| big(a) * big(b)).sum();
                large.insert(node, sum);
            }
        }
    }
    Count::Finite(large.remove(&root).unwrap_or_else(|| small[root as usize].into()))
}

/// Goes through sequences of choices in order, as an odometer does. Taking the first option always ends a sequence.
#[derive(Default)]
pub(crate) struct Odometer {
    /// Each choice of the current sequence, and how many options it had.
    choices: Vec<(usize, usize)>,
    cursor: usize,
}

impl Odometer {
    pub fn choose(&mut self, options: usize) -> usize {
        if options < 2 {
            return 0;
        }
        if self.cursor == self.choices.len() {
            self.choices.push((0, options));
        }
        self.cursor += 1;
        self.choices[self.cursor - 1].0
    }

    /// Moves to the next sequence, if there is one.
    pub fn advance(&mut self) -> bool {
        while self.choices.pop_if(|(choice, options)| *choice + 1 == *options).is_some() {}
        self.cursor = 0;
        self.choices.last_mut().map(|(choice, _)| *choice += 1).is_some()
    }
}
