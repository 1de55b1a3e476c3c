//! Whether a word or a sign that only ever stands alone as an alternative is more likely ε or a terminal.

use super::scene::{Scene, alternatives};
use crate::declaration::Declaration;
use crate::native::evidence::Clue;
use crate::native::lexer::{Raw, RawToken};
use crate::native::spelling::{EmptySpelling, empty_spelling, is_empty_angled, is_empty_word};
use crate::scanner::inside;
use crate::span::Span;

/// One place where a spelling stands alone.
pub(super) struct Use<'a> {
    pub span: Span,
    pub rule: &'a str,
    /// The rule's other alternatives all begin or end with the rule itself, so this is how a list ends.
    pub ends_list: bool,
    /// They are all single terminals, as in `op -> + | - | &` or `state -> FULL | EMPTY`.
    pub is_among_terminals: bool,
    /// The rule has one other alternative, which it would make optional.
    pub is_second_of_two: bool,
    pub has_others: bool,
    /// The others are all such as `aA`, so this is hardly the operand of `T -> T * F | E`.
    pub is_short_tail: bool,
}

/// Whether it is certain that the word means ε, or `None` if it does not.
pub(super) fn judge(scene: &Scene, word: &str, uses: &[Use]) -> Option<bool> {
    let is_declared = scene.survey.declarations.iter().any(|declaration| match declaration {
        Declaration::Token(token) => token.name.key == word.trim_matches(['"', '\'']),
        _ => false,
    });
    let mut rules = Vec::from_iter(uses.iter().map(|each| each.rule));
    rules.dedup();
    let places = Places {
        rules: rules.len(),
        lists: uses.iter().filter(|each| each.ends_list).count(),
        is_one_of_many: uses.iter().all(|each| each.is_among_terminals),
        uses,
    };
    match empty_spelling(word).filter(|_| !is_declared)? {
        EmptySpelling::Certain => Some(true),
        EmptySpelling::Word if places.is_one_of_many && rules.len() == 1 => {
            let is_optional = rules[0].to_lowercase().contains("opt");
            (is_optional || word.starts_with('<')).then_some(true)
        }
        EmptySpelling::Word => Some(places.lists > 0 || rules.len() > 1 || !has_usual_empty(scene)),
        EmptySpelling::Rare if word.trim_matches(['"', '\'']).trim().is_empty() => {
            places.fit_a_blank().then_some(false)
        }
        EmptySpelling::Rare => {
            (places.fit_a_rare_word(scene, word) && !has_usual_empty(scene) && !has_blank_alternative(scene))
                .then_some(false)
        }
        EmptySpelling::Sign => (places.fit_a_sign(scene, word) && !has_usual_empty(scene)).then_some(false),
    }
}

/// Where one spelling stands, over the whole file.
struct Places<'a> {
    uses: &'a [Use<'a>],
    rules: usize,
    lists: usize,
    is_one_of_many: bool,
}

impl Places<'_> {
    /// For `" "`. A real space stands among other characters.
    fn fit_a_blank(&self) -> bool {
        let among_phrases = self.uses.iter().filter(|each| !each.is_among_terminals).count();
        let names_space =
            |each: &Use| ["space", "ws", "blank", "char"].iter().any(|it| each.rule.to_lowercase().contains(it));
        (self.lists > 0 || among_phrases > 1) && !self.uses.iter().any(names_space)
    }

    fn fit_a_rare_word(&self, scene: &Scene, word: &str) -> bool {
        let is_quoted = word.starts_with(['"', '\'']);
        let stands_out = word.starts_with(char::is_alphabetic) && scene.mostly_quotes() || is_only_letter(scene, word);
        let is_named = word.len() > 6 && is_quoted;
        // BNF Playground and its users write a bare `E`.
        let is_playground = stands_out && word == "E" && scene.survey.has(Clue::AngledHead);
        let is_plain = word == "E"
            && (stands_out || scene.has_short_heads() && self.uses.iter().all(|each| each.is_short_tail))
            || word.contains('\\')
            || is_empty_word(word.trim_matches(['"', '\'', ' ']));
        let is_likely = is_playground
            || is_named && self.uses.iter().all(|each| each.is_second_of_two)
            || is_plain && self.lists > 0
            || self.rules > 1 && (self.lists > 1 || stands_out)
            || self.rules > 2 && !self.is_one_of_many;
        is_likely && (!is_quoted || !scene.survey.has(Clue::BarePunctuation) || scene.mostly_quotes())
    }

    fn fit_a_sign(&self, scene: &Scene, word: &str) -> bool {
        let has_choice = self.uses.iter().all(|each| each.has_others);
        let is_usual_place = self.lists > 0 && (word != "$" || self.rules > 1)
            || self.rules > 1 && (!self.is_one_of_many || scene.has_short_heads())
            || !self.is_one_of_many && scene.has_short_heads();
        if word == "e" {
            let stands_for_rule = self.uses.iter().any(|each| each.rule.eq_ignore_ascii_case("e"));
            let is_last_letter = !has_neighbour_of_e(scene) && has_choice && !stands_for_rule;
            return is_last_letter && is_usual_place
                || is_only_letter(scene, word) && !self.is_one_of_many && !stands_for_rule;
        }
        let is_keyword = word.len() > 2 && word.is_ascii() && self.lists == 0 && self.rules < 3;
        // Where terminals are quoted, a bare sign is none.
        let is_unquoted = scene.mostly_quotes()
            && scene.survey.count(Clue::BarePunctuation) <= self.uses.len()
            && !word.contains(char::is_alphabetic)
            && word != "$";
        (is_usual_place || is_unquoted) && !is_keyword
    }
}

fn bare_words<'a>(scene: &Scene<'a>) -> impl Iterator<Item = &'a str> {
    let text = scene.text;
    scene.survey.heads().flat_map(move |(chunk, _)| {
        let words = chunk.tokens.iter().filter(|token| token.kind == Raw::Word);
        words.map(move |word| &text[word.span.shifted(chunk.offset)])
    })
}

/// Whether it is one letter, in a file whose other names are all words.
fn is_only_letter(scene: &Scene, word: &str) -> bool {
    let is_letter = |word: &str| word.len() == 1 && word.starts_with(char::is_alphabetic);
    is_letter(word)
        && !scene.survey.has(Clue::ShortHead)
        && bare_words(scene).all(|other| other == word || !is_letter(other))
}

/// Beside `d` or `f`, an `e` is one more letter.
fn has_neighbour_of_e(scene: &Scene) -> bool {
    let mut runs = bare_words(scene).flat_map(|word| word.split(|c: char| !c.is_lowercase()));
    runs.any(|run| run.contains(['d', 'f']) && run.chars().all(|c| ('a'..='h').contains(&c)) && run.len() < 3)
}

fn has_blank_alternative(scene: &Scene) -> bool {
    scene.survey.heads().any(|(chunk, head)| alternatives(&scene.body(chunk, head)).skip(1).any(<[_]>::is_empty))
}

pub(super) fn has_usual_empty(scene: &Scene) -> bool {
    let is_empty = |token: RawToken| match token.kind {
        Raw::EmptyKeyword => true,
        Raw::Word => is_empty_word(&scene.text[token.span]),
        Raw::Angled => is_empty_angled(inside(&scene.text[token.span])),
        Raw::Literal => inside(&scene.text[token.span]).is_empty(),
        _ => false,
    };
    scene.survey.heads().any(|(chunk, _)| chunk.tokens.iter().any(|token| is_empty(token.shifted(chunk.offset))))
}
