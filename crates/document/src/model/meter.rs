//! Lets the reader of a file follow, and stop, the filling of tables. Serde gives the types that it
//! reads no context, so the listener is kept with the thread.

use std::cell::RefCell;

use refinet_core::Stopped;

type Listener = Box<dyn FnMut() -> Result<(), Stopped>>;

thread_local! {
    static LISTENER: RefCell<Option<Listener>> = const { RefCell::new(None) };
}

pub(crate) fn while_reading<T>(
    on_entry: impl FnMut() -> Result<(), Stopped> + 'static,
    read: impl FnOnce() -> T,
) -> T {
    LISTENER.set(Some(Box::new(on_entry)));
    let result = read();
    LISTENER.take();
    result
}

pub(super) fn entry_read() -> Result<(), Stopped> {
    LISTENER.with_borrow_mut(|listener| listener.as_mut().map_or(Ok(()), |listener| listener()))
}
