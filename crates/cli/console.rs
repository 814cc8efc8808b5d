//! On Windows the program is a console one, so that a shell waits for its subcommands and shows
//! what they print. Its manifest declines a console of its own. Windows before 11 24H2 gives it one
//! all the same when it is started from the desktop, and that is closed here.
#![allow(unsafe_code, reason = "two calls of the Windows API")]

#[link(name = "kernel32")]
unsafe extern "system" {
    fn GetConsoleProcessList(processes: *mut u32, room: u32) -> u32;
    fn FreeConsole() -> i32;
}

pub(crate) fn close_if_ours() {
    let mut processes = [0; 2];
    // SAFETY: the buffer holds as many entries as the call is told, and `FreeConsole` takes nothing.
    unsafe {
        if GetConsoleProcessList(processes.as_mut_ptr(), 2) == 1 {
            FreeConsole();
        }
    }
}
