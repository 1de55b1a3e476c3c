//! Play and step buttons.
//!
//! Inside a player, an element's `data-at` is the step at which it happens: one number for each order that the player
//! offers, or `-` for never. The script gives it the class `now` or `future`, and the style sheet does the rest.

use maud::{Markup, html};

pub enum Start {
    FirstStep,
    LastStep,
}

pub fn player(orders: &[&str], start: Start, content: Markup) -> Markup {
    let button = |action: &str, label: &str, face: &str| {
        html! { button data-action=(action) aria-label=(label) title=(label) { (face) } }
    };
    html! {
        div.player data-start=(match start { Start::FirstStep => "first", Start::LastStep => "last" }) {
            div.controls {
                @if !orders.is_empty() {
                    select aria-label="Order" { @for order in orders { option { (order) } } }
                }
                (button("first", "First step", "«"))
                (button("back", "Step back", "‹"))
                button.play data-action="play" { "Play" }
                (button("forward", "Step forward", "›"))
                (button("last", "Last step", "»"))
                input type="range" min="0" aria-label="Step";
                output {}
            }
            (content)
        }
    }
}
