//! Publishes diagnostics. One thread does it all, so those of an old version never follow newer ones.
//!
//! A client that pulls diagnostics is sent only the slow ones, which its requests must not wait for.

use std::collections::HashMap;
use std::sync::mpsc;

use lsp_types::{Diagnostic, Url};
use tokio::runtime::Handle;
use tower_lsp::Client;

use super::snapshot::Snapshot;
use super::state::Document;
use super::worker::{Interruption, guarded};

/// What is known of one document at one stamp.
#[derive(Default)]
struct Known {
    stamp: u64,
    quick: Vec<Diagnostic>,
    slow: Vec<Diagnostic>,
}

struct Publisher {
    client: Client,
    runtime: Handle,
    known: HashMap<Url, Known>,
}

pub fn start(client: Client) -> mpsc::Sender<Snapshot> {
    let (sender, snapshots) = mpsc::channel();
    let mut publisher = Publisher { client, runtime: Handle::current(), known: HashMap::new() };
    crate::spawn("diagnostics", move || snapshots.into_iter().for_each(|snapshot| _ = publisher.publish(&snapshot)));
    sender
}

/// `None` if an edit came, which brings a snapshot of its own.
fn computed(compute: impl FnOnce() -> Vec<Diagnostic>) -> Option<Vec<Diagnostic>> {
    match guarded(compute) {
        Ok(diagnostics) => Some(diagnostics),
        Err(Interruption::Panicked) => Some(Vec::new()),
        Err(Interruption::Cancelled) => None,
    }
}

impl Publisher {
    fn publish(&mut self, snapshot: &Snapshot) -> Option<()> {
        let pulls = snapshot.abilities.pulls_diagnostics;
        for (closed, known) in self.known.extract_if(|uri, _| !snapshot.documents.contains_key(uri)) {
            if !pulls || !known.slow.is_empty() {
                self.runtime.block_on(self.client.publish_diagnostics(closed, Vec::new(), None));
            }
        }
        let mut documents: Vec<&Document> = snapshot.documents.values().collect();
        // The one being typed in comes first.
        documents.sort_by_key(|document| std::cmp::Reverse(document.stamp));
        for &document in &documents {
            let quick = computed(|| snapshot.quick_diagnostics(document))?;
            let known = self.known.entry(document.uri.clone()).or_default();
            if known.stamp != document.stamp || known.quick != quick {
                let old = std::mem::replace(known, Known { stamp: document.stamp, quick, slow: Vec::new() });
                if !pulls || !old.slow.is_empty() {
                    self.send(document, pulls);
                }
                // The text is the same, so an import or a setting has changed, and the client does not know to ask.
                if pulls && old.stamp == document.stamp && snapshot.abilities.refreshes_diagnostics {
                    let client = self.client.clone();
                    self.runtime.spawn(async move { client.workspace_diagnostic_refresh().await });
                }
            }
        }
        for &document in &documents {
            let slow = computed(|| snapshot.slow_diagnostics(document))?;
            let known = self.known.get_mut(&document.uri)?;
            if known.slow != slow {
                known.slow = slow;
                self.send(document, pulls);
            }
        }
        Some(())
    }

    fn send(&self, document: &Document, only_slow: bool) {
        let known = &self.known[&document.uri];
        let diagnostics = known.quick.iter().filter(|_| !only_slow).chain(&known.slow).cloned().collect();
        self.runtime.block_on(self.client.publish_diagnostics(
            document.uri.clone(),
            diagnostics,
            Some(document.version),
        ));
    }
}
