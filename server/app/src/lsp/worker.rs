//! The thread that owns the state, and the way to read from it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, mpsc};

use leftmost_ide::Cancelled;
use lsp_types::Url;
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Error, Result};

use super::snapshot::Snapshot;
use super::state::{Document, State};

type Task = Box<dyn FnOnce(&mut State) + Send>;

#[derive(Clone)]
pub struct Worker {
    tasks: mpsc::Sender<Task>,
}

/// Why a computation gave no result.
pub enum Interruption {
    /// An edit came.
    Cancelled,
    Panicked,
}

pub fn guarded<T>(compute: impl FnOnce() -> T) -> std::result::Result<T, Interruption> {
    match catch_unwind(AssertUnwindSafe(|| Cancelled::catch(AssertUnwindSafe(compute)))) {
        Ok(result) => result.map_err(|_| Interruption::Cancelled),
        Err(_) => Err(Interruption::Panicked),
    }
}

impl Worker {
    /// `on_change` gets a snapshot whenever diagnostics may have changed and no further edit is waiting.
    pub fn start(mut on_change: impl FnMut(Snapshot) + Send + 'static) -> Worker {
        let (tasks, queue) = mpsc::channel::<Task>();
        crate::spawn("state", move || {
            let mut state = State::new();
            while let Ok(first) = queue.recv() {
                for task in [first].into_iter().chain(queue.try_iter()) {
                    let _ = guarded(|| task(&mut state));
                }
                if state.is_stale {
                    let _ = guarded(|| on_change(state.snapshot()));
                    state.is_stale = false;
                }
            }
        });
        Worker { tasks }
    }

    /// Queues a change. It does not wait, so changes are made in the order in which their handlers start.
    pub fn write(&self, change: impl FnOnce(&mut State) + Send + 'static) {
        // The thread outlives every sender.
        let _ = self.tasks.send(Box::new(change));
    }

    /// Answers from the state as it is after every earlier message, and tries again if an edit cancels the work.
    pub async fn read<T: Send + 'static>(
        &self,
        answer: impl Fn(&Snapshot) -> Result<T> + Send + Sync + 'static,
    ) -> Result<T> {
        let answer = Arc::new(answer);
        loop {
            let (sender, receiver) = oneshot::channel();
            let answer = answer.clone();
            self.write(move |state| {
                let snapshot = state.snapshot();
                rayon::spawn_fifo(move || {
                    if !sender.is_closed() {
                        let _ = sender.send(guarded(|| answer(&snapshot)));
                    }
                });
            });
            match receiver.await {
                Ok(Ok(result)) => return result,
                Ok(Err(Interruption::Cancelled)) => {}
                Ok(Err(Interruption::Panicked)) | Err(_) => {
                    return Err(Error {
                        message: "leftmost failed on this request; its log has the details".into(),
                        ..Error::internal_error()
                    });
                }
            }
        }
    }

    /// Answers about one document: `None` if it is not open, and an error if it changes before the answer is ready.
    pub async fn read_document<T: Send + 'static>(
        &self,
        uri: Url,
        answer: impl Fn(&Snapshot, &Document) -> Result<Option<T>> + Send + Sync + 'static,
    ) -> Result<Option<T>> {
        let first_stamp = std::sync::OnceLock::new();
        self.read(move |snapshot| match snapshot.documents.get(&uri) {
            None => Ok(None),
            Some(document) if *first_stamp.get_or_init(|| document.stamp) == document.stamp => {
                answer(snapshot, document)
            }
            Some(_) => Err(Error::content_modified()),
        })
        .await
    }
}

#[cfg(test)]
mod tests {
    use lsp_types::TextDocumentItem;
    use tower_lsp::jsonrpc::ErrorCode;

    use super::*;

    fn block_on<T>(future: impl Future<Output = T>) -> T {
        tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(future)
    }

    fn open(worker: &Worker, uri: &Url, text: &str) {
        let item = TextDocumentItem::new(uri.clone(), "leftmost".into(), 1, text.into());
        worker.write(|state| state.open(item));
    }

    #[test]
    fn a_panic_fails_only_its_own_request() {
        let worker = Worker::start(drop);
        let failed = block_on(worker.read::<()>(|_| panic!("a fault in a feature")));
        assert_eq!(failed.unwrap_err().code, ErrorCode::InternalError);
        worker.write(|_| panic!("a fault in an edit"));
        assert_eq!(block_on(worker.read(|snapshot| Ok(snapshot.documents.len()))), Ok(0));
    }

    /// Starts a request on `a.g` that runs until it is cancelled, and meanwhile opens `edited` anew.
    fn request_during_edit(edited: &str) -> Result<Option<usize>> {
        let worker = Worker::start(drop);
        let (uri, edited) = (Url::parse("file:///a.g").unwrap(), Url::parse(edited).unwrap());
        open(&worker, &uri, "S -> a");
        let (editor, once) = (worker.clone(), std::sync::Mutex::new(Some(edited)));
        block_on(worker.read_document(uri, move |snapshot, document| {
            let first_try = once.lock().unwrap().take();
            if let Some(edited) = first_try {
                open(&editor, &edited, "S -> b");
                loop {
                    snapshot.db.analysis(document.file);
                }
            }
            Ok(Some(snapshot.documents.len()))
        }))
    }

    #[test]
    fn an_edit_cancels_a_running_request_instead_of_waiting_for_it() {
        assert_eq!(request_during_edit("file:///a.g").unwrap_err().code, ErrorCode::ContentModified);
    }

    #[test]
    fn a_request_cancelled_by_another_file_is_tried_again() {
        assert_eq!(request_during_edit("file:///b.g"), Ok(Some(2)));
    }
}
