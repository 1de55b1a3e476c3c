//! Decides whether brackets, `*`, `+` and `?` are operators or terminals.

use super::evidence::Clue::{self, *};
use super::lexer::Raw;
use super::spec::{EBNF, PLAIN, W3C};
use super::survey::Survey;
use super::terminator;
use crate::problem::{Problem, Remedy};
use crate::span::TextEdit;
use crate::spec::Notation;

pub(super) struct Habits {
    /// Terminals are quoted, so what is bare is probably notation.
    pub quotes: bool,
    /// Commas stand between symbols, as in ISO EBNF.
    pub commas: bool,
    has_bare_terminals: bool,
}

impl Habits {
    pub fn of(survey: &Survey, terminator: Option<char>) -> Habits {
        let is_report = survey.has(EqualsArrow) && (survey.has(Literal) || terminator.is_some());
        // With every terminal a name, only the commas themselves show it: few symbols stand side by side without one.
        let others = [Juxtaposed, SpacedWords, BarePunctuation].map(|clue| survey.count(clue));
        let is_mostly_commas = (survey.has(EqualsArrow) || survey.has(Literal))
            && others.iter().all(|&count| count * 2 < survey.count(Comma));
        let commas = survey.has(Comma)
            && !survey.has(LeadingComma)
            && (survey.has(QuotedComma) || is_report && survey.count(Juxtaposed) <= survey.count(Comma) / 2)
            || is_mostly_commas && survey.count(Comma) > 2;
        let ended_by_terminal = terminator.is_none() && survey.endings.iter().any(|&count| count > 0);
        let has_bare_terminals = survey.has(BarePunctuation) || survey.has(Comma) && !commas || ended_by_terminal;
        Habits { quotes: survey.has(Literal) && !has_bare_terminals, commas, has_bare_terminals }
    }
}

fn habits(survey: &Survey) -> Habits {
    Habits::of(survey, terminator::decide(survey, &mut Vec::new()).0)
}

/// The style as the file stands, with no doubts told.
pub(super) fn guess(survey: &Survey) -> Notation {
    decide(survey, &habits(survey), &mut Vec::new())
}

pub(super) fn joins_by_commas(survey: &Survey) -> bool {
    habits(survey).commas
}

pub(super) fn decide(survey: &Survey, habits: &Habits, doubts: &mut Vec<Problem>) -> Notation {
    let (style, doubtful) = weigh(survey, habits);
    let is_w3c = survey.has(BnfArrow)
        && survey.has(Class)
        && ![AngledHead, BareBrace, QuotedInBrackets].iter().any(|&clue| survey.has(clue));
    if is_w3c && !survey.has(Infix) {
        return W3C;
    }
    // ABNF writes `*item` and `1*item`.
    let looks_like_abnf =
        style == PLAIN && survey.has(EqualsArrow) && survey.has(Literal) && survey.has(NothingToRepeat);
    if let Some(span) = survey.place(doubtful).or_else(|| survey.place(&[NothingToRepeat]).filter(|_| looks_like_abnf))
    {
        let excerpt = survey.excerpt(span);
        let (reading, other) = match style {
            _ if style == EBNF => {
                ("as EBNF: brackets, `*`, `+` and `?` are operators", "they may be meant as terminals")
            }
            _ => ("as plain BNF: brackets, `*`, `+` and `?` are terminals", "they may be meant as EBNF operators"),
        };
        let message = format!("Read this file {reading}. In `{excerpt}` {other}. `%notation` settles it.");
        let mut pins = [("plain", "terminals"), ("ebnf", "operators")];
        pins.sort_by_key(|(name, _)| *name != style.name);
        doubts.push(pins.iter().fold(Problem::doubt(span, message), |problem, (name, meaning)| {
            let title = format!("Read them as {meaning}: add `%notation {name}`");
            problem.suggest_all(Remedy::Pin, title, survey.prepend(&[format!("%notation {name}")]))
        }));
    }
    style
}

/// The style, and the clues that would cast doubt on it.
fn weigh(survey: &Survey, habits: &Habits) -> (Notation, &'static [Clue]) {
    let total = |clues: &[Clue]| clues.iter().map(|&clue| survey.count(clue)).sum::<usize>();
    // Nobody quotes a bracket in one place and leaves the same terminal bare in another.
    let both_ways = [(QuotedParenthesis, BareParenthesis), (QuotedSquare, BareSquare), (QuotedBrace, BareBrace)];
    let for_ebnf = total(&[BarInBrackets, RepeatedGroup, LoopIdiom])
        + both_ways.iter().filter(|(quoted, bare)| survey.has(*quoted) && survey.has(*bare)).count()
        + if habits.quotes { total(&[QuotedInBrackets, Class]) + usize::from(habits.commas) } else { 0 };
    // In ISO EBNF `3 * x` is a count and `? text ?` a special sequence.
    let is_iso = habits.commas && (habits.quotes || survey.count(Literal) > 4 * survey.count(BarePunctuation));
    let for_plain = if is_iso { 0 } else { total(&[NothingToRepeat, Infix, WrapsItself]) };
    let lean_plain = total(&[ParenthesisedName, PointlessBrackets]) > 0;
    let is_report = survey.has(EqualsArrow) || survey.has(BnfArrow);
    if for_ebnf > 0 && for_ebnf >= for_plain {
        let doubtful: &[Clue] = match (!habits.has_bare_terminals, survey.has(QuotedParenthesis)) {
            _ if habits.commas && habits.quotes => &[],
            (true, true) => &[Infix],
            (true, false) => &[Infix, WrapsItself, ParenthesisedName],
            (false, _) => &[Infix, WrapsItself, ParenthesisedName, PointlessBrackets],
        };
        (EBNF, doubtful)
    } else if for_plain > 0 {
        let doubtful: &[Clue] =
            &[BarInBrackets, RepeatedGroup, LoopIdiom, Postfix, QuotedInBrackets, LooksOptional, Bracketed];
        (PLAIN, if for_ebnf > 0 || is_report && survey.has(AngledHead) { doubtful } else { &doubtful[..6] })
    } else if survey.has(Postfix) {
        let doubtful: &[Clue] =
            if habits.has_bare_terminals { &[Postfix] } else { &[ParenthesisedName, PointlessBrackets] };
        (EBNF, doubtful)
    } else if lean_plain {
        let doubtful: &[Clue] = &[QuotedInBrackets, LooksOptional, Bracketed, BareBrace];
        (PLAIN, if habits.quotes || is_report { doubtful } else { &doubtful[..2] })
    } else if habits.quotes && total(&[Unbalanced, LooksOptional, Bracketed, Vague]) > 0 {
        (EBNF, if is_report { &[Vague] } else { &[Vague, Bracketed] })
    } else if habits.commas {
        (EBNF, &[Comma])
    } else if habits.has_bare_terminals || survey.has(Unbalanced) || survey.has(BareMinus) {
        (
            PLAIN,
            if is_report { &[QuotedInBrackets, LooksOptional, Bracketed] } else { &[QuotedInBrackets, LooksOptional] },
        )
    } else if is_report && total(&[LooksOptional, Bracketed]) > 0 {
        (EBNF, &[Bracketed, LooksOptional])
    } else {
        (PLAIN, &[LooksOptional, Bracketed, Vague])
    }
}

/// `S -> aA / b`, in a file with no bar and no arithmetic.
pub(super) fn slash_doubt(survey: &Survey) -> Option<Problem> {
    let span = survey
        .place(&[Slash])
        .filter(|_| ![Bar, Infix, NothingToRepeat, BareMinus].iter().any(|&clue| survey.has(clue)))?;
    let replaced = |with: &str| {
        let slashes = survey.heads().flat_map(|(chunk, _)| {
            chunk
                .tokens
                .iter()
                .filter(|token| token.kind == Raw::Punct('/'))
                .map(|token| token.span.shifted(chunk.offset))
        });
        slashes.map(|span| TextEdit::new(span, with)).collect()
    };
    let problem = Problem::doubt(span, "Read `/` as a terminal. Alternatives are parted by `|`.");
    Some(problem.suggest_all(Remedy::Respell, "Part the alternatives by `|`", replaced("|")).suggest_all(
        Remedy::Quote,
        "Quote `/` as a terminal",
        replaced(" '/' "),
    ))
}
