//! The clock and randomness, which wasm gets from its host. The small module also leaves to it the conversions that
//! need large tables.

/// Milliseconds since some fixed moment. It never goes back.
pub fn monotonic_ms() -> f64 {
    host::monotonic_ms()
}

/// Milliseconds since 1970.
pub fn unix_ms() -> f64 {
    host::unix_ms()
}

/// 64 bits that nobody can foresee.
pub fn random() -> u64 {
    host::random()
}

pub use tables::{lowercase, parse_number, uppercase};

#[cfg(any(feature = "full", not(target_arch = "wasm32")))]
mod tables {
    /// The nearest double to a text that has only digits, signs, a point and an exponent.
    #[inline]
    pub fn parse_number(text: &str) -> Option<f64> {
        text.parse().ok()
    }

    pub fn lowercase(text: &str) -> String {
        text.to_lowercase()
    }

    pub fn uppercase(text: &str) -> String {
        text.to_uppercase()
    }
}

#[cfg(all(not(feature = "full"), target_arch = "wasm32"))]
mod tables {
    use js_sys::JsString;
    use wasm_bindgen::prelude::*;

    #[wasm_bindgen]
    extern "C" {
        #[wasm_bindgen(js_name = Number)]
        fn number(text: &str) -> f64;
    }

    pub fn parse_number(text: &str) -> Option<f64> {
        Some(number(text)).filter(|number| !number.is_nan() && !text.is_empty())
    }

    pub fn lowercase(text: &str) -> String {
        JsString::from(text).to_lower_case().into()
    }

    pub fn uppercase(text: &str) -> String {
        JsString::from(text).to_upper_case().into()
    }
}

#[cfg(target_arch = "wasm32")]
mod host {
    use web_sys::wasm_bindgen::JsCast;
    use web_sys::{Crypto, Performance, Window};

    thread_local! {
        static PERFORMANCE: Option<Performance> = global().performance();
        static CRYPTO: Option<Crypto> = global().crypto().ok().filter(|crypto| crypto.is_object());
    }

    /// The global object of a worker or of Node is no window, but has the two properties that are read here.
    fn global() -> Window {
        js_sys::global().unchecked_into()
    }

    pub fn monotonic_ms() -> f64 {
        PERFORMANCE.with(|performance| performance.as_ref().map_or_else(unix_ms, Performance::now))
    }

    pub fn unix_ms() -> f64 {
        js_sys::Date::now()
    }

    pub fn random() -> u64 {
        let mut bytes = [0; 8];
        match CRYPTO.with(|crypto| crypto.as_ref()?.get_random_values_with_u8_array(&mut bytes).ok()) {
            Some(_) => u64::from_le_bytes(bytes),
            None => js_sys::Math::random().to_bits(),
        }
    }
}

#[cfg(not(target_arch = "wasm32"))]
mod host {
    use std::hash::{BuildHasher, RandomState};
    use std::sync::LazyLock;
    use std::time::{Instant, UNIX_EPOCH};

    pub fn monotonic_ms() -> f64 {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        START.elapsed().as_secs_f64() * 1000.0
    }

    pub fn unix_ms() -> f64 {
        UNIX_EPOCH.elapsed().map_or(0.0, |elapsed| elapsed.as_millis() as f64)
    }

    /// The standard library gives each `RandomState` other keys, seeded by the operating system.
    pub fn random() -> u64 {
        RandomState::new().hash_one(())
    }
}
