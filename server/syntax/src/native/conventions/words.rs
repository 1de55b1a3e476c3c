//! Tells the words of a sentence from the symbols of a rule.

use super::scene::Scene;
use crate::native::lexer::{Raw, RawToken};

/// Common in sentences and rare as symbols: English, then Spanish, Portuguese, French, Italian and German.
const SMALL_WORDS: &str = "the a an is are was of to and in for this that these we you i be by can it as with which \
                           not will each from or on has have de la el los las que es una para por com uma os le les \
                           des du est une et il di che der die das und ist";

/// Those with which a description of a terminal begins.
const DESCRIBING_WORDS: &str =
    "any all every anything everything a an the some one see sequence cualquier qualquer tout";

pub(super) const WORDS_FOR_NOTHING: &str = "empty nothing epsilon eps ε λ lambda none no null vazio vacio vacío vide";

pub(super) fn is_among(word: &str, words: &str) -> bool {
    words.split_whitespace().any(|known| known.eq_ignore_ascii_case(word))
}

pub(super) fn is_small_word(word: &str) -> bool {
    is_among(word, SMALL_WORDS)
}

pub(super) fn begins_description(text: &str) -> bool {
    text.split_whitespace().next().is_some_and(|word| is_among(word, DESCRIBING_WORDS))
}

pub(super) fn is_sentence(scene: &Scene, tokens: &[RawToken]) -> bool {
    let words = Vec::from_iter(tokens.iter().filter(|token| token.kind == Raw::Word));
    let small = words.iter().filter(|word| is_small_word(&scene.text[word.span])).count();
    let rules = tokens.iter().filter(|&&token| scene.names_rule(token)).count();
    let has_wide_stop = tokens.iter().any(|token| matches!(token.kind, Raw::Punct('。' | '，' | '、')));
    let is_barred = tokens.iter().any(|token| token.kind == Raw::Bar);
    let is_wordy =
        words.len() >= 4 && small >= 1 && rules == 0 || words.len() >= 7 && small >= 2 && rules * 3 < words.len();
    !is_barred && (is_wordy && words.len() * 2 > tokens.len() || has_wide_stop && rules == 0)
}

/// Whether at least half of the symbols are known to belong to the grammar.
pub(super) fn is_grammatical(scene: &Scene, tokens: &[RawToken]) -> bool {
    let symbols = Vec::from_iter(scene.joined(tokens).into_iter().filter(|token| token.kind.is_symbol()));
    let is_known = |token: &&RawToken| token.kind != Raw::Word || scene.names_rule(**token);
    let bars = tokens.iter().filter(|token| token.kind == Raw::Bar).count();
    (symbols.iter().filter(is_known).count() + bars) * 2 >= symbols.len()
}
