//! Two messages that macOS sends to an application's delegate, and that winit 0.30 passes over.
//!
//! The delegate is winit's own, and gets the first of them before any window exists. So the methods
//! are added to its superclass, as a category on `NSObject` would add them.
#![allow(unsafe_code, reason = "the Objective-C runtime")]

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, OnceLock};

use objc2::ffi::class_addMethod;
use objc2::runtime::{AnyObject, Imp, NSObject, Sel};
use objc2::{ClassType, sel};
use objc2_foundation::{NSArray, NSURL};

static WINDOW: OnceLock<egui::Context> = OnceLock::new();
static TO_OPEN: Mutex<Option<PathBuf>> = Mutex::new(None);
static IS_AT_RISK: AtomicBool = AtomicBool::new(false);

type Object = *mut AnyObject;
type OpenUrls = extern "C-unwind" fn(Object, Sel, Object, &NSArray<NSURL>);
type ShouldTerminate = extern "C-unwind" fn(Object, Sel, Object) -> TerminateReply;

/// `NSApplicationTerminateReply`.
#[repr(usize)]
enum TerminateReply {
    Cancel = 0,
    Now = 1,
}

pub(super) fn listen() {
    let class = std::ptr::from_ref(NSObject::class()).cast_mut();
    // SAFETY: each function has the signature that `NSApplicationDelegate` gives its selector, and
    // that its type string spells. The runtime calls it with that signature.
    unsafe {
        let open = std::mem::transmute::<OpenUrls, Imp>(open_urls);
        class_addMethod(class, sel!(application:openURLs:), open, c"v@:@@".as_ptr());
        let quit = std::mem::transmute::<ShouldTerminate, Imp>(should_terminate);
        class_addMethod(class, sel!(applicationShouldTerminate:), quit, c"Q@:@".as_ptr());
    }
}

pub(super) fn file_to_open(ctx: &egui::Context) -> Option<PathBuf> {
    WINDOW.get_or_init(|| ctx.clone());
    TO_OPEN.lock().ok()?.take()
}

pub(super) fn guard_work(is_at_risk: bool) {
    IS_AT_RISK.store(is_at_risk, Ordering::Relaxed);
}

extern "C-unwind" fn open_urls(_: Object, _: Sel, _: Object, urls: &NSArray<NSURL>) {
    if let Ok(mut to_open) = TO_OPEN.lock() {
        *to_open = urls.iter().find_map(|url| url.path()).map(|path| path.to_string().into());
    }
    WINDOW.get().into_iter().for_each(egui::Context::request_repaint);
}

extern "C-unwind" fn should_terminate(_: Object, _: Sel, _: Object) -> TerminateReply {
    let Some(window) = WINDOW.get().filter(|_| IS_AT_RISK.load(Ordering::Relaxed)) else {
        return TerminateReply::Now;
    };
    window.send_viewport_cmd(egui::ViewportCommand::Close);
    TerminateReply::Cancel
}
