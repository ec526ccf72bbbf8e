//! Calls into glyphs-reader, which panics on some input.

use std::cell::Cell;
use std::panic;
use std::sync::Once;

/// `None`, and nothing printed, if `work` panics.
pub fn quietly<T>(work: impl FnOnce() -> T) -> Option<T> {
    thread_local!(static QUIET: Cell<bool> = const { Cell::new(false) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !QUIET.get() {
                usual(info);
            }
        }));
    });
    QUIET.set(true);
    let result = panic::catch_unwind(panic::AssertUnwindSafe(work));
    QUIET.set(false);
    result.ok()
}

#[cfg(test)]
mod tests {
    use super::quietly;

    #[test]
    fn a_panic_is_contained() {
        assert_eq!(quietly(|| -> u8 { panic!("unexpected part") }), None);
        assert_eq!(quietly(|| 7), Some(7));
    }
}
