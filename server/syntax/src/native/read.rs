//! Takes a file through the stages, reusing what an edit has not touched.

use std::sync::Arc;

use super::chunk::{self, Chunk, ChunkKind};
use super::chunks::Chunks;
use super::conventions::{FIRST_STAGE_IN_STYLE, Findings, STAGES, Scene};
use super::dialect::{Dialect, Signs, pinned_style};
use super::spec::W3C;
use super::survey::Survey;
use super::taken::Taken;
use super::{rule, style};
use crate::incremental::{Reused, common_ends};
use crate::item::Item;
use crate::placed::Placed;
use crate::problem::{Problem, ProblemKind};
use crate::scanner::Scanner;
use crate::spec::Notation;

/// One cutting of the file into chunks.
#[derive(Debug, PartialEq, Eq)]
struct Pass {
    /// How many stages came before it.
    stage: usize,
    /// `None` while there is no mark.
    marked: Option<Box<str>>,
    /// Only in the W3C style does the style change where tokens end: `["']` is a class.
    is_w3c: bool,
    chunks: Chunks,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Reading {
    /// The items come from the last. Most files need only one.
    passes: Vec<Pass>,
    pub dialect: Dialect,
    pub taken: Taken,
}

#[derive(Clone, Copy)]
pub(crate) struct Earlier<'a> {
    pub text: &'a str,
    pub items: &'a [Placed<Item>],
    pub reading: &'a Reading,
}

struct Passes<'a> {
    text: &'a str,
    earlier: Option<Earlier<'a>>,
    done: Vec<Pass>,
}

impl Passes<'_> {
    fn last(&self) -> &Pass {
        &self.done[self.done.len() - 1]
    }

    /// Starts from the same pass before the edit, or else from the pass before this one.
    fn add(&mut self, stage: usize, marked: Option<&str>, is_w3c: bool) {
        let before_edit = self.earlier.and_then(|old| {
            let same = old.reading.passes.iter().find(|pass| (pass.stage, pass.is_w3c) == (stage, is_w3c))?;
            Some((old.text, same))
        });
        let known = before_edit.or(self.done.last().filter(|pass| pass.is_w3c == is_w3c).map(|pass| (self.text, pass)));
        let known = known.map(|(text, pass)| {
            let mut ends = common_ends(text.as_bytes(), self.text.as_bytes());
            if marked.is_some() || pass.marked.is_some() {
                let (old, new) = (pass.marked.as_deref().unwrap_or(text), marked.unwrap_or(self.text));
                let (prefix, suffix) = common_ends(old.as_bytes(), new.as_bytes());
                ends = (ends.0.min(prefix), ends.1.min(suffix));
            }
            (text.len(), ends, &pass.chunks)
        });
        let chunks = Chunks::read(&Scanner::marked(marked.unwrap_or(self.text), self.text), known, is_w3c);
        self.done.push(Pass { stage, marked: marked.map(Box::from), is_w3c, chunks });
    }

    fn survey(&self) -> Survey<'_> {
        Survey::new(self.text, &self.last().chunks)
    }

    fn cut_again_if_w3c(&mut self, stage: usize, marked: Option<&str>, pinned: Option<Notation>) {
        if !self.last().is_w3c && pinned.unwrap_or_else(|| style::guess(&self.survey())) == W3C {
            self.add(stage, marked, true);
        }
    }
}

/// The items, the problems of the whole file, and what the next reading can start from.
pub(crate) fn read(
    text: &str,
    asked: Option<Notation>,
    earlier: Option<Earlier>,
) -> (Vec<Placed<Item>>, Vec<Problem>, Reading) {
    let mut passes = Passes { text, earlier, done: Vec::new() };
    passes.add(0, None, false);
    let pinned = pinned_style(&passes.survey(), asked);
    let mut findings = Findings::new(text, &passes.survey());
    let mut next = 0;
    for end in [FIRST_STAGE_IN_STYLE, STAGES.len()] {
        while next < end {
            let (last, marks_before) = (passes.last(), findings.mark_count);
            // Stages share a scene, and what it has worked out, until one of them marks something.
            let scene = Scene::new(text, last.marked.as_deref().unwrap_or(text), &last.chunks, pinned);
            while next < end && findings.mark_count == marks_before {
                STAGES[next](&scene, &mut findings);
                next += 1;
            }
            if findings.mark_count > marks_before {
                passes.add(next, findings.marked_text(), last.is_w3c);
            }
        }
        passes.cut_again_if_w3c(end, findings.marked_text(), pinned);
    }
    let signs = Signs { are_told: findings.mixes_signs(), has_operators: findings.has_operators };
    let (dialect, doubts) =
        Dialect::decide(&passes.survey(), if passes.last().is_w3c { Some(W3C) } else { pinned }, signs);
    let (taken, mut problems) = findings.finish(&passes.survey());
    problems.extend(doubts);
    let mut items = read_items(text, &passes.last().chunks.list, &dialect, earlier);
    let slips = Vec::from_iter(problems.extract_if(.., |problem| problem.kind == ProblemKind::Slip));
    slips.iter().rev().for_each(|slip| blame(&mut items, slip));
    (items, problems, Reading { passes: passes.done, dialect, taken })
}

/// Gives a slip to its item, so that no fix or format touches that.
fn blame(items: &mut [Placed<Item>], slip: &Problem) {
    let item = &mut items[items.partition_point(|item| item.offset <= slip.span.start) - 1];
    if item.problems.iter().all(|problem| !problem.kind.is_fault() || problem.kind == ProblemKind::Slip) {
        Arc::make_mut(&mut item.value).problems = vec![slip.shifted_back(item.offset)];
    }
}

fn read_items(text: &str, chunks: &[Placed<Chunk>], dialect: &Dialect, earlier: Option<Earlier>) -> Vec<Placed<Item>> {
    let earlier = earlier.filter(|old| old.reading.dialect == *dialect);
    let old_items = earlier.map_or(&[][..], |old| old.items);
    let old_chunks = earlier.and_then(|old| old.reading.passes.last()).map_or(&[][..], |pass| &pass.chunks.list);
    let reused = Reused::of(old_chunks, chunks);
    let items = chunks.iter().enumerate().map(|(index, chunk)| {
        let old = match chunks.len() - index {
            _ if index < reused.front => Some(&old_items[index]),
            remaining if remaining <= reused.back => Some(&old_items[old_items.len() - remaining]),
            _ => None,
        };
        // Whether a mark is a slip depends on the rest of the file.
        let value = match old.filter(|old| old.problems.iter().all(|problem| problem.kind != ProblemKind::Slip)) {
            Some(old) => old.value.clone(),
            None => Arc::new(read_item(chunk::text_of(text, chunk), chunk, dialect)),
        };
        Placed { offset: chunk.offset, value }
    });
    items.collect()
}

fn read_item(text: &str, chunk: &Chunk, dialect: &Dialect) -> Item {
    match &chunk.kind {
        ChunkKind::Rule(head) => rule::read(text, chunk, head, dialect),
        ChunkKind::Directive(item) => Item::clone(item),
        ChunkKind::Stray => rule::stray(text, chunk),
    }
}
