//! Bitsets of terminals.
//!
//! A stored set keeps only the words between its least and greatest member, and equal neighbours share storage.
//! One full row a rule would make memory quadratic when the tokens grow with the rules.

use crate::Terminal;
use crate::graph::{Components, Graph, Lists};

#[derive(Clone, Copy, Debug, Default)]
pub struct TokenSet<'a> {
    first_word: usize,
    words: &'a [u64],
}

impl<'a> TokenSet<'a> {
    pub fn contains(self, terminal: Terminal) -> bool {
        self.word(terminal.index() / 64) >> (terminal.0 % 64) & 1 == 1
    }

    fn word(self, index: usize) -> u64 {
        self.words.get(index.wrapping_sub(self.first_word)).copied().unwrap_or(0)
    }

    fn numbered_words(self) -> impl Iterator<Item = (usize, u64)> + 'a {
        (self.first_word..).zip(self.words.iter().copied())
    }

    pub fn intersects(self, other: TokenSet) -> bool {
        self.numbered_words().any(|(index, word)| word & other.word(index) != 0)
    }

    pub fn is_empty(self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    pub fn len(self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The members in order of first appearance in the grammar, with `$` last.
    pub fn iter(self) -> impl Iterator<Item = Terminal> + 'a {
        let members = self.numbered_words().flat_map(|(index, mut word)| {
            std::iter::from_fn(move || {
                let bit = (word != 0).then(|| word.trailing_zeros())?;
                word &= word - 1;
                Some(Terminal(index as u32 * 64 + bit))
            })
        });
        members.filter(|&member| member != Terminal::END).chain(self.contains(Terminal::END).then_some(Terminal::END))
    }
}

/// A set under construction. Clearing costs only the words that were touched.
#[derive(Clone, Debug, Default)]
pub struct TokenSetBuf {
    words: Vec<u64>,
    touched: std::ops::Range<usize>,
}

impl TokenSetBuf {
    pub fn as_set(&self) -> TokenSet<'_> {
        TokenSet { first_word: self.touched.start, words: &self.words[self.touched.clone()] }
    }

    pub fn clear(&mut self) {
        // Even an empty fill is a call to `memset`, which is slow on a vector with no storage.
        if !self.touched.is_empty() {
            self.words[std::mem::take(&mut self.touched)].fill(0);
        }
    }

    fn touch(&mut self, start: usize, len: usize) -> &mut [u64] {
        let end = start + len;
        if len > 0 {
            if self.words.len() < end {
                self.words.resize(end, 0);
            }
            let old = &self.touched;
            self.touched = if old.is_empty() { start..end } else { old.start.min(start)..old.end.max(end) };
        }
        self.words.get_mut(start..end).unwrap_or_default()
    }

    pub fn insert(&mut self, terminal: Terminal) {
        self.touch(terminal.index() / 64, 1)[0] |= 1 << (terminal.0 % 64);
    }

    pub fn add(&mut self, set: TokenSet) {
        for (word, added) in self.touch(set.first_word, set.words.len()).iter_mut().zip(set.words) {
            *word |= added;
        }
    }

    /// Adds the members that `a` and `b` share.
    pub fn add_common(&mut self, a: TokenSet, b: TokenSet) {
        for (index, word) in a.numbered_words() {
            let common = word & b.word(index);
            if common != 0 {
                self.touch(index, 1)[0] |= common;
            }
        }
    }
}

/// A set's place in a [`SetStore`]. The default is the empty set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct StoredSet {
    offset: u32,
    first_word: u32,
    len: u32,
}

impl StoredSet {
    /// The store begins with the 64 one-bit words, so a set of one member needs no storage.
    pub fn single(terminal: Terminal) -> Self {
        StoredSet { offset: terminal.0 % 64, first_word: terminal.0 / 64, len: 1 }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SetStore {
    words: Vec<u64>,
}

impl SetStore {
    pub fn new() -> Self {
        SetStore { words: (0..64).map(|bit| 1 << bit).collect() }
    }

    pub fn get(&self, set: StoredSet) -> TokenSet<'_> {
        TokenSet { first_word: set.first_word as usize, words: &self.words[set.offset as usize..][..set.len as usize] }
    }

    pub fn union(&mut self, parts: impl Iterator<Item = StoredSet>, scratch: &mut TokenSetBuf) -> StoredSet {
        let mut parts = parts.filter(|part| part.len > 0);
        let Some(first) = parts.next() else { return StoredSet::default() };
        let Some(second) = parts.find(|&part| part != first) else { return first };
        scratch.clear();
        for part in [first, second].into_iter().chain(parts) {
            scratch.add(self.get(part));
        }
        let union = scratch.as_set();
        if let Some(same) = [first, second].into_iter().find(|&part| self.get(part).words == union.words) {
            return same;
        }
        let offset = self.words.len() as u32;
        self.words.extend_from_slice(union.words);
        StoredSet { offset, first_word: union.first_word as u32, len: union.words.len() as u32 }
    }

    /// For each node, the union of the seeds of all the nodes that it reaches, in one pass.
    pub fn close(&mut self, graph: &Graph, components: &Components, seeds: &[(u32, StoredSet)]) -> Vec<StoredSet> {
        let seeds = Lists::grouped(components.of.len(), seeds);
        let mut sets = vec![StoredSet::default(); components.of.len()];
        let mut scratch = TokenSetBuf::default();
        let mut parts = Vec::new();
        for members in components.members.iter() {
            for &member in members {
                parts.extend(graph.get(member as usize).iter().map(|&next| sets[next as usize]));
                parts.extend_from_slice(seeds.get(member as usize));
            }
            let set = self.union(parts.drain(..), &mut scratch);
            for &member in members {
                sets[member as usize] = set;
            }
        }
        sets
    }
}
