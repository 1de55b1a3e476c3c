//! Boxes and arrows, placed in layers by dagre and drawn as SVG.

use dagre::graph::{Graph, GraphOptions};
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, Point, RankDir, Ranker};
use maud::{Markup, html};
use unicode_width::UnicodeWidthStr;

/// Of the style sheet's 13 px monospace font, rounded up.
const CHARACTER_WIDTH: f64 = 7.9;
pub const MARGIN: f64 = 12.0;
const ARROWHEAD: f64 = 7.0;
/// How far an arrow from a box to itself stands out.
const LOOP_WIDTH: f64 = 20.0;

pub fn text_width(text: &str) -> f64 {
    (text.width() as f64 * CHARACTER_WIDTH).ceil()
}

/// A box, by its centre.
#[derive(Clone, Copy, Default)]
pub struct Frame {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
}

impl Frame {
    pub fn rect(self, radius: u32) -> Markup {
        let Frame { x, y, width, height } = self;
        html! { rect x=(x - width / 2.0) y=(y - height / 2.0) width=(width) height=(height) rx=(radius) {} }
    }

    /// A line of text, centred `below` the middle of the box.
    pub fn text(self, below: f64, text: &str) -> Markup {
        html! { text x=(self.x) y=(self.y + below + 4.5) { (text) } }
    }
}

/// No two arrows of a graph may have the same ends.
pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub label: String,
}

pub struct Layout {
    pub frames: Vec<Frame>,
    /// The line, head and label of each arrow.
    pub arrows: Vec<Markup>,
    pub width: f64,
    pub height: f64,
}

pub fn layered(sizes: &[(f64, f64)], arrows: &[Arrow], direction: RankDir, layer_gap: f64) -> Layout {
    // dagre turns an arrow round to break a cycle. In a simple graph that would replace the one going the other way.
    let mut graph = Graph::with_options(GraphOptions { multigraph: true, ..Default::default() });
    // dagre orders some things by name.
    let key = |node: usize| format!("{node:04}");
    for (node, &(width, height)) in sizes.iter().enumerate() {
        graph.set_node(key(node), Some(NodeLabel { width, height, ..Default::default() }));
    }
    for Arrow { from, to, label } in arrows.iter().filter(|arrow| arrow.from != arrow.to) {
        let (width, height) = if label.is_empty() { (0.0, 0.0) } else { (text_width(label), 14.0) };
        let label = EdgeLabel { width, height, labelpos: LabelPos::Center, ..Default::default() };
        graph.set_edge(key(*from), key(*to), Some(label), None);
    }
    let options = LayoutOptions {
        rankdir: direction,
        nodesep: LOOP_WIDTH + 4.0,
        edgesep: if direction == RankDir::TB { LOOP_WIDTH + 4.0 } else { 10.0 },
        ranksep: layer_gap,
        // Network simplex has no bound on its steps.
        ranker: Ranker::TightTree,
        tie_keep_first: true,
        ..Default::default()
    };
    dagre::layout(&mut graph, Some(options));

    let centre = |node: usize| graph.node(&key(node)).and_then(|placed| placed.x.zip(placed.y)).unwrap_or_default();
    let frame =
        |(node, &(width, height))| Frame { x: centre(node).0.round(), y: centre(node).1.round(), width, height };
    let mut frames: Vec<Frame> = sizes.iter().enumerate().map(frame).collect();
    let route = |arrow: &Arrow| match graph.edge(&key(arrow.from), &key(arrow.to), None) {
        Some(edge) if edge.points.len() >= 2 => edge.points.clone(),
        _ if arrow.from == arrow.to => loop_beside(frames[arrow.from], direction),
        _ => [arrow.from, arrow.to].map(|end| Point { x: frames[end].x, y: frames[end].y }).to_vec(),
    };
    let mut routes: Vec<Vec<Point>> = arrows.iter().map(route).collect();

    let labels = routes.iter().zip(arrows).flat_map(|(route, arrow)| {
        route.iter().map(|point| Frame { x: point.x, y: point.y, width: text_width(&arrow.label), height: 0.0 })
    });
    let (mut left, mut top, mut right, mut bottom) = (f64::MAX, f64::MAX, f64::MIN, f64::MIN);
    for Frame { x, y, width, height } in frames.iter().copied().chain(labels) {
        (left, right) = (left.min(x - width / 2.0), right.max(x + width / 2.0));
        (top, bottom) = (top.min(y - height / 2.0), bottom.max(y + height / 2.0));
    }
    let (dx, dy) = ((MARGIN - left).round(), (MARGIN - top).round());
    frames.iter_mut().for_each(|frame| (frame.x, frame.y) = (frame.x + dx, frame.y + dy));
    routes.iter_mut().flatten().for_each(|point| (point.x, point.y) = (point.x + dx, point.y + dy));
    Layout {
        frames,
        arrows: routes.iter().zip(arrows).map(|(route, arrow)| draw_arrow(route, &arrow.label)).collect(),
        width: (right - left + 2.0 * MARGIN).ceil(),
        height: (bottom - top + 2.0 * MARGIN).ceil(),
    }
}

/// On a side that the other arrows do not use.
fn loop_beside(frame: Frame, direction: RankDir) -> Vec<Point> {
    let offsets = [(0.0, -6.0), (LOOP_WIDTH * 0.7, -14.0), (LOOP_WIDTH, 0.0), (LOOP_WIDTH * 0.7, 14.0), (0.0, 6.0)];
    let point = |(out, along): (f64, f64)| match direction {
        RankDir::TB => Point { x: frame.x + frame.width / 2.0 + out, y: frame.y + along },
        _ => Point { x: frame.x + along, y: frame.y - frame.height / 2.0 - out },
    };
    offsets.map(point).to_vec()
}

/// A curve that rounds each bend of the route.
fn draw_arrow(route: &[Point], label: &str) -> Markup {
    let (first, before_tip, tip) = (&route[0], &route[route.len() - 2], &route[route.len() - 1]);
    let mut line = format!("M{:.0} {:.0}", first.x, first.y);
    for bend in route[1..].windows(2) {
        let (x, y) = (bend[0].x.midpoint(bend[1].x), bend[0].y.midpoint(bend[1].y));
        line += &format!("Q{:.0} {:.0} {x:.0} {y:.0}", bend[0].x, bend[0].y);
    }
    let (sin, cos) = (tip.y - before_tip.y).atan2(tip.x - before_tip.x).sin_cos();
    let (x, y) = (tip.x - ARROWHEAD * cos, tip.y - ARROWHEAD * sin);
    line += &format!("L{x:.1} {y:.1}");
    let (dx, dy) = (ARROWHEAD / 2.0 * sin, ARROWHEAD / 2.0 * cos);
    let head = format!("{:.1},{:.1} {:.1},{:.1} {:.1},{:.1}", tip.x, tip.y, x + dx, y - dy, x - dx, y + dy);
    let middle = &route[route.len() / 2];
    let plate = Frame { x: middle.x.round(), y: middle.y.round(), width: text_width(label), height: 14.0 };
    html! {
        path d=(line) {}
        polygon points=(head) {}
        @if !label.is_empty() { (plate.rect(3)) (plate.text(-0.5, label)) }
    }
}

/// A drawing in a box that scrolls.
pub fn picture(label: &str, width: f64, height: f64, content: Markup) -> Markup {
    html! {
        div.picture {
            svg role="group" aria-label=(label) width=(width) height=(height) viewBox={ "0 0 " (width) " " (height) } {
                (content)
            }
        }
    }
}

/// What each kind of box and arrow means: pairs of classes and words.
pub fn legend(boxes: &[(&str, &str)], arrows: &[(&str, &str)]) -> Markup {
    let sample = Frame { x: 13.0, y: 8.0, width: 22.0, height: 12.0 };
    let route = [Point { x: 1.0, y: 8.0 }, Point { x: 25.0, y: 8.0 }];
    html! {
        ul.legend {
            @for (class, meaning) in boxes {
                li { svg width="26" height="16" aria-hidden="true" { g.node.(class) { (sample.rect(3)) } } (meaning) }
            }
            @for (class, meaning) in arrows {
                li {
                    svg width="26" height="16" aria-hidden="true" { g.arrow.(class) { (draw_arrow(&route, "")) } }
                    (meaning)
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arrows_each_way_between_two_boxes_end_on_their_sides() {
        let arrows = [(0, 1), (1, 0)].map(|(from, to)| Arrow { from, to, label: String::new() });
        let layout = layered(&[(40.0, 20.0); 2], &arrows, RankDir::TB, 40.0);
        let tip_height = |arrow: &Markup| -> f64 {
            let (_, head) = arrow.0.split_once("points=").unwrap();
            head.split([',', ' ']).nth(1).unwrap().parse().unwrap()
        };
        let heights: Vec<f64> = layout.arrows.iter().map(tip_height).collect();
        assert_eq!(heights, [layout.frames[1].y - 10.0, layout.frames[0].y + 10.0]);
    }
}
