//! What the stages have marked, and what the user is told of it.

use super::guess::Guess;
use crate::convention::Convention;
use crate::declaration::Declaration;
use crate::native::marks::{Mark, MarkedText};
use crate::native::survey::Survey;
use crate::native::taken::Taken;
use crate::problem::{Problem, ProblemKind, Remedy};
use crate::span::Span;

pub(in crate::native) struct Findings<'a> {
    text: &'a str,
    marked: Option<MarkedText>,
    pub mark_count: usize,
    /// From `%conventions`. With it nothing is guessed.
    pinned: Option<Vec<Convention>>,
    pub(super) pinned_empty_words: Vec<String>,
    pub taken: Taken,
    /// Some signs were marked as terminals, because the others are operators.
    pub has_operators: bool,
    remarks: Vec<(Guess, Problem)>,
    pub(super) problems: Vec<Problem>,
}

impl<'a> Findings<'a> {
    pub fn new(text: &'a str, survey: &Survey) -> Self {
        let (mut pinned, mut pinned_empty_words) = (None::<Vec<Convention>>, Vec::new());
        for declaration in &survey.declarations {
            match declaration {
                Declaration::Conventions(named) => pinned.get_or_insert_default().extend(named),
                Declaration::EmptyWord(word) => pinned_empty_words.push(word.to_string()),
                _ => {}
            }
        }
        Findings {
            text,
            marked: None,
            mark_count: 0,
            pinned,
            pinned_empty_words,
            taken: Taken::default(),
            has_operators: false,
            remarks: Vec::new(),
            problems: Vec::new(),
        }
    }

    pub(super) fn is_guessing(&self) -> bool {
        self.pinned.is_none()
    }

    pub(super) fn allows(&self, convention: Convention) -> bool {
        self.is_guessing() || self.insists_on(convention)
    }

    pub(super) fn insists_on(&self, convention: Convention) -> bool {
        self.pinned.as_ref().is_some_and(|pinned| pinned.contains(&convention))
    }

    pub(super) fn mark(&mut self, convention: Convention, span: Span, mark: Mark) {
        if self.allows(convention)
            && self.mark_anyway(span, mark)
            && let Err(at) = self.taken.conventions.binary_search(&convention)
        {
            self.taken.conventions.insert(at, convention);
        }
    }

    pub(super) fn mark_anyway(&mut self, span: Span, mark: Mark) -> bool {
        let is_marked = self.marked.get_or_insert_with(|| MarkedText::new(self.text)).mark(span, mark);
        self.mark_count += usize::from(is_marked);
        is_marked
    }

    /// Reads the text as it was meant, and reports the slip.
    pub(super) fn mend(&mut self, marks: &[(Span, Mark)], slip: Problem) {
        if self.allows(Convention::Slips) && marks.iter().all(|&(span, _)| self.is_free(span)) {
            marks.iter().for_each(|&(span, mark)| self.mark(Convention::Slips, span, mark));
            self.problems.push(slip);
        }
    }

    pub(super) fn is_free(&self, span: Span) -> bool {
        self.marked.as_ref().is_none_or(|marked| marked.is_free(span))
    }

    /// Tells of a guess, once for each kind.
    pub(super) fn remark(&mut self, guess: Guess, problem: Problem) {
        if self.is_guessing() && self.remarks.iter().all(|(told, _)| *told != guess) {
            self.remarks.push((guess, problem));
        }
    }

    /// Whether the user has been told, or has said, that signs are read in both ways.
    pub fn mixes_signs(&self) -> bool {
        self.insists_on(Convention::Punctuation) || self.remarks.iter().any(|(told, _)| *told == Guess::MixedSigns)
    }

    pub fn marked_text(&self) -> Option<&str> {
        self.marked.as_ref().map(MarkedText::text)
    }

    pub fn finish(self, survey: &Survey) -> (Taken, Vec<Problem>) {
        let Findings { taken, remarks, problems, pinned_empty_words, .. } = self;
        // `%conventions` ends all guessing, so a guessed ε has to be pinned with it.
        let pin = |left_out: Option<Convention>| {
            let kept = taken.conventions.iter().copied().filter(|&each| Some(each) != left_out);
            let epsilon = taken.epsilon_line().filter(|_| pinned_empty_words.is_empty());
            survey.prepend(&Vec::from_iter([Taken::conventions_line(kept)].into_iter().chain(epsilon)))
        };
        let remarks = remarks.into_iter().map(|(guess, problem)| {
            let (convention, other_reading) = guess.undoing();
            let keep = if problem.kind == ProblemKind::Note { "Say no more of it" } else { "Keep this reading" };
            let problem = problem.suggest_all(Remedy::Pin, format!("{keep}: add `%conventions`"), pin(None));
            if guess != Guess::MixedSigns {
                return problem.suggest_all(
                    Remedy::Pin,
                    format!("{other_reading}: add `%conventions`"),
                    pin(Some(convention)),
                );
            }
            [("ebnf", "operators"), ("plain", "terminals")].into_iter().fold(problem, |problem, (style, meaning)| {
                let title = format!("{other_reading} as {meaning}: add `%notation {style}`");
                problem.suggest_all(Remedy::Pin, title, survey.prepend(&[format!("%notation {style}")]))
            })
        });
        let problems = remarks.chain(problems).collect();
        (taken, problems)
    }
}
