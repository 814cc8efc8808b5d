//! Work off the UI thread, tied to the input that it was started for.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use egui::Ui;
use refinet_core::words::counted;
use refinet_core::{Budget, Stopped};

use crate::editor::{Editor, Limit};
use crate::widgets;

/// Deep recursion over large nets needs more than the default.
const STACK: usize = 64 << 20;
const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);

/// Looking ahead is a courtesy, and must not keep a core busy for long.
pub(crate) fn foresight_budget(budget: &Budget) -> Budget {
    budget.clone().with_states(50_000).with_time(Duration::from_secs(20))
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Status {
    #[default]
    Idle,
    Running,
    Done,
    /// The work panicked with this message; it costs the result and nothing else.
    Crashed(String),
}

enum Message<T> {
    Value(T),
    End(Status),
}

/// The result of type `T` for the present key, and never for an older one.
pub(crate) struct Job<K, T> {
    key: Option<K>,
    value: Option<T>,
    status: Status,
    running: Option<(Budget, Receiver<Message<T>>)>,
}

impl<K, T> Default for Job<K, T> {
    fn default() -> Self {
        Self { key: None, value: None, status: Status::Idle, running: None }
    }
}

impl<K, T> Drop for Job<K, T> {
    fn drop(&mut self) {
        self.stop();
    }
}

impl<K, T> Job<K, T> {
    /// Asks the work to end early; what it returns then is still delivered.
    pub(crate) fn stop(&self) {
        if let Some((budget, _)) = &self.running {
            budget.cancel();
        }
    }
}

impl<K: PartialEq, T: Send + 'static> Job<K, T> {
    /// Call it on every frame. If the key is new, it cancels the older work and starts this.
    pub(crate) fn ensure(
        &mut self,
        editor: &Editor,
        key: K,
        work: impl FnOnce(&Budget) -> T + Send + 'static,
    ) -> Option<&T> {
        self.ensure_in_steps(editor, key, |budget, publish| publish(work(budget)))
    }

    /// As [`ensure`](Self::ensure), for work that publishes better and better results.
    pub(crate) fn ensure_in_steps(
        &mut self,
        editor: &Editor,
        key: K,
        work: impl FnOnce(&Budget, &(dyn Fn(T) + Sync)) + Send + 'static,
    ) -> Option<&T> {
        if self.key.as_ref() != Some(&key) {
            self.spawn(editor, key, work);
        }
        self.poll(editor)
    }

    /// For work that the user asks for: starts it whatever the key. Follow with [`take`](Self::take)
    /// or [`poll`](Self::poll) on every frame.
    pub(crate) fn start(
        &mut self,
        editor: &Editor,
        key: K,
        work: impl FnOnce(&Budget) -> T + Send + 'static,
    ) {
        self.spawn(editor, key, |budget, publish| publish(work(budget)));
    }

    pub(crate) fn poll(&mut self, editor: &Editor) -> Option<&T> {
        while let Some(message) =
            self.running.as_ref().and_then(|(_, messages)| messages.try_recv().ok())
        {
            match message {
                Message::Value(value) => self.value = Some(value),
                Message::End(status) => (self.status, self.running) = (status, None),
            }
        }
        if self.running.is_some() {
            editor.ctx().request_repaint_after(PROGRESS_INTERVAL);
        }
        self.value.as_ref()
    }

    /// The key and the result, once, when the work has ended.
    pub(crate) fn take(&mut self, editor: &Editor) -> Option<(K, T)> {
        self.poll(editor);
        if self.running.is_some() {
            return None;
        }
        self.status = Status::Idle;
        self.key.take().zip(self.value.take())
    }

    /// Cancels the work and forgets its key and result.
    pub(crate) fn clear(&mut self) {
        *self = Self::default();
    }

    pub(crate) fn key(&self) -> Option<&K> {
        self.key.as_ref()
    }

    /// The result, if it is for this key. An edit earlier in the frame may have outdated it.
    pub(crate) fn value_for(&self, key: &K) -> Option<&T> {
        self.value.as_ref().filter(|_| self.key.as_ref() == Some(key))
    }

    pub(crate) fn status(&self) -> &Status {
        &self.status
    }

    /// How many states it has found, while it runs. It is `None` from the moment of a
    /// [`stop`](Self::stop), however long the work takes to notice.
    pub(crate) fn progress(&self) -> Option<u64> {
        let (budget, _) = self.running.as_ref()?;
        (budget.check() != Err(Stopped::Cancelled)).then(|| budget.progress())
    }

    fn spawn(
        &mut self,
        editor: &Editor,
        key: K,
        work: impl FnOnce(&Budget, &(dyn Fn(T) + Sync)) + Send + 'static,
    ) {
        self.clear();
        let (sender, messages) = channel();
        let (budget, ctx, busy) = (editor.budget(), editor.ctx().clone(), Arc::clone(&editor.busy));
        let faults = editor.faults.clone();
        busy.fetch_add(1, Relaxed);
        self.key = Some(key);
        self.running = Some((budget.clone(), messages));
        let thread = std::thread::Builder::new().stack_size(STACK).spawn(move || {
            give_way();
            let send = |message| {
                if sender.send(message).is_ok() {
                    ctx.request_repaint();
                }
            };
            let work = || work(&budget, &|value| send(Message::Value(value)));
            let outcome = faults.catch("Work in the background", work);
            send(Message::End(outcome.map_or_else(Status::Crashed, |()| Status::Done)));
            drop(busy);
        });
        self.status = match thread {
            Ok(_) => Status::Running,
            Err(error) => {
                self.running = None;
                editor.faults.report("Work in the background", &error.to_string());
                Status::Crashed(error.to_string())
            }
        };
    }
}

/// A job that nobody asked for. It pauses at a limit, which the user can lift for the present key.
pub(crate) struct Unasked<K, T> {
    job: Job<K, T>,
    has_paused: Arc<AtomicBool>,
    is_lifted: bool,
    /// Whether the limit has been lifted since the work began.
    is_due: bool,
}

impl<K, T> Default for Unasked<K, T> {
    fn default() -> Self {
        Self { job: Job::default(), has_paused: Arc::default(), is_lifted: false, is_due: false }
    }
}

impl<K, T> std::ops::Deref for Unasked<K, T> {
    type Target = Job<K, T>;

    fn deref(&self) -> &Job<K, T> {
        &self.job
    }
}

impl<K: PartialEq, T: Send + 'static> Unasked<K, T> {
    /// As [`Job::ensure`].
    pub(crate) fn ensure(
        &mut self,
        editor: &Editor,
        (key, limit): (K, Limit),
        work: impl FnOnce(&Budget) -> T + Send + 'static,
    ) -> Option<&T> {
        self.ensure_in_steps(editor, (key, limit), |budget, publish| publish(work(budget)))
    }

    /// As [`Job::ensure_in_steps`].
    pub(crate) fn ensure_in_steps(
        &mut self,
        editor: &Editor,
        (key, limit): (K, Limit),
        work: impl FnOnce(&Budget, &(dyn Fn(T) + Sync)) + Send + 'static,
    ) -> Option<&T> {
        let is_new = self.job.key() != Some(&key);
        if std::mem::take(&mut self.is_due) || is_new {
            (self.is_lifted, self.has_paused) = (!is_new, Arc::default());
            let (limit, has_paused) =
                (if is_new { limit } else { Limit::NONE }, Arc::clone(&self.has_paused));
            self.job.spawn(editor, key, move |budget, publish| {
                let budget = limit.on(budget);
                work(&budget, publish);
                // Work that was let go on can be taken up again after a stop.
                has_paused
                    .store(budget.check().is_err() || is_new && budget.is_outgrown(), Relaxed);
            });
        }
        self.job.poll(editor)
    }

    pub(crate) fn poll(&mut self, editor: &Editor) -> Option<&T> {
        self.job.poll(editor)
    }

    pub(crate) fn clear(&mut self) {
        *self = Self::default();
    }

    /// Whether [`ensure`](Self::ensure) has to be called, though the key is the same.
    pub(crate) fn is_due(&self) -> bool {
        self.is_due
    }

    /// Offers to keep going after a pause, and then to stop.
    pub(crate) fn offer(&mut self, ui: &mut Ui) {
        if let Some(states) = self.job.progress().filter(|_| self.is_lifted) {
            let seen = (states > 0).then(|| format!(" {} so far", counted(states, "marking")));
            let text = format!("Checking…{}", seen.unwrap_or_default());
            if widgets::offer(ui, "Stop", &text).clicked() {
                self.job.stop();
            }
        } else if self.job.status == Status::Done
            && self.has_paused.load(Relaxed)
            && widgets::offer(ui, widgets::KEEP_GOING.0, widgets::KEEP_GOING.1).clicked()
        {
            self.is_due = true;
            ui.ctx().request_repaint();
        }
    }
}

/// Lowers this thread's priority, and that of those it starts, so that work on every core delays
/// no frame. Elsewhere than on Linux the call would lower that of the window too, and in
/// tests, whose frames never pause, it would starve the work.
fn give_way() {
    #[cfg(all(target_os = "linux", not(test)))]
    let _ = rustix::process::nice(10);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::driver::Driver;

    #[test]
    fn a_panic_costs_only_the_result() {
        let mut driver = Driver::blank();
        let mut job = Job::<u8, u8>::default();
        driver.expects_faults = true;
        job.ensure(driver.editor(), 1, |_| panic!("broken"));
        driver.settle();
        assert_eq!(job.poll(driver.editor()), None);
        assert_eq!(*job.status(), Status::Crashed("broken".to_owned()));
        driver.expect("crash.log");
    }

    #[test]
    fn a_stop_shows_at_once_and_what_was_found_still_arrives() {
        let mut driver = Driver::blank();
        let (mut job, (release, released)) = (Job::default(), channel());
        job.ensure(driver.editor(), 1, move |budget| released.recv().map(|()| budget.check()));
        assert_eq!(job.progress(), Some(0));
        job.stop();
        assert_eq!(job.progress(), None);
        release.send(()).unwrap();
        driver.settle();
        assert_eq!(job.poll(driver.editor()), Some(&Ok(Err(Stopped::Cancelled))));
    }

    #[test]
    fn a_new_key_cancels_the_old_work_and_hides_its_result() {
        let mut driver = Driver::blank();
        let mut job = Job::default();
        job.ensure(driver.editor(), 1, |budget| {
            while budget.check().is_ok() {
                std::thread::sleep(Duration::from_millis(1));
            }
            "old"
        });
        job.ensure(driver.editor(), 2, |_| "new");
        driver.settle();
        assert_eq!(job.poll(driver.editor()), Some(&"new"));
        assert_eq!(job.value_for(&1), None);
    }
}
