//! What a file was taken to follow, and the directives that say so.

use smol_str::SmolStr;

use crate::convention::Convention;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Taken {
    /// In order, each once.
    pub conventions: Vec<Convention>,
    /// Spellings of ε beyond the usual ones.
    pub empty_words: Vec<String>,
    /// The rule that a skipped line such as `Start symbol: A` names.
    pub start: Option<SmolStr>,
    /// White space stands for the arrows, or a comment sign before each rule.
    pub(super) has_heads_by_layout: bool,
}

impl Taken {
    pub(super) fn conventions_line(conventions: impl Iterator<Item = Convention>) -> String {
        let names: Vec<&str> = conventions.map(Convention::name).collect();
        format!("%conventions {}", if names.is_empty() { "none".to_owned() } else { names.join(" ") })
    }

    pub(super) fn epsilon_line(&self) -> Option<String> {
        let words = self.empty_words.iter().map(|word| super::spelling::quote(word));
        (!self.empty_words.is_empty()).then(|| format!("%epsilon {}", Vec::from_iter(words).join(" ")))
    }

    pub fn depends_on_layout(&self) -> bool {
        self.has_heads_by_layout
            || self.conventions.iter().any(|each| matches!(each, Convention::Lines | Convention::Prose))
    }

    /// The directives that say the same.
    pub fn directives(&self) -> Vec<String> {
        let conventions = Taken::conventions_line(self.conventions.iter().copied());
        (!self.conventions.is_empty()).then_some(conventions).into_iter().chain(self.epsilon_line()).collect()
    }
}
