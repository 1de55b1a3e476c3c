//! Publishes diagnostics. One thread does it all, so those of an old version never follow newer ones.

use std::collections::HashMap;
use std::sync::mpsc;

use lsp_types::{Diagnostic, Url};
use tokio::runtime::Handle;
use tower_lsp::Client;

use super::snapshot::Snapshot;
use super::state::Document;
use super::worker::{Interruption, guarded};

struct Publisher {
    client: Client,
    runtime: Handle,
    /// What each document was last sent, and its stamp then.
    sent: HashMap<Url, (u64, Vec<Diagnostic>)>,
}

pub fn start(client: Client) -> mpsc::Sender<Snapshot> {
    let (sender, snapshots) = mpsc::channel();
    let mut publisher = Publisher { client, runtime: Handle::current(), sent: HashMap::new() };
    crate::spawn("diagnostics", move || snapshots.into_iter().for_each(|snapshot| publisher.publish(&snapshot)));
    sender
}

impl Publisher {
    fn publish(&mut self, snapshot: &Snapshot) {
        for (closed, _) in self.sent.extract_if(|uri, _| !snapshot.documents.contains_key(uri)) {
            self.runtime.block_on(self.client.publish_diagnostics(closed, Vec::new(), None));
        }
        let mut documents: Vec<&Document> = snapshot.documents.values().collect();
        // The one being typed in comes first.
        documents.sort_by_key(|document| std::cmp::Reverse(document.stamp));
        // The search for ambiguity is slow, so every document gets its other diagnostics first.
        for is_slow_pass in [false, true] {
            for &document in &documents {
                let has_news = self.sent.get(&document.uri).is_none_or(|(stamp, _)| *stamp != document.stamp);
                if !is_slow_pass && !has_news {
                    continue;
                }
                match guarded(|| snapshot.diagnostics(document, is_slow_pass)) {
                    Ok(diagnostics) => self.send(document, diagnostics),
                    Err(Interruption::Panicked) if has_news => self.send(document, Vec::new()),
                    Err(Interruption::Panicked) => {}
                    // The edit that cancelled this brings a snapshot of its own.
                    Err(Interruption::Cancelled) => return,
                }
            }
        }
    }

    fn send(&mut self, document: &Document, diagnostics: Vec<Diagnostic>) {
        let news = (document.stamp, diagnostics);
        if self.sent.get(&document.uri) != Some(&news) {
            self.runtime.block_on(self.client.publish_diagnostics(
                document.uri.clone(),
                news.1.clone(),
                Some(document.version),
            ));
            self.sent.insert(document.uri.clone(), news);
        }
    }
}
