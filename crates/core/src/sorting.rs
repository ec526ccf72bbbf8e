//! Sorting places along an outline.

/// Multiplying by this spreads the bits of a number over the top of the product.
pub const SCRAMBLE: u64 = 0x9e37_79b9_7f4a_7c15;

/// Up to this many places on one curve are sorted by insertion.
const MOST_INSERTED: u32 = 20;

/// Buffers for sorting.
pub struct Sorter<T> {
    unsorted: Vec<T>,
    starts: Vec<u32>,
}

impl<T> Default for Sorter<T> {
    fn default() -> Self {
        Self { unsorted: Vec::new(), starts: Vec::new() }
    }
}

impl<T: Copy> Sorter<T> {
    /// A place is one of `count` curves, and a parameter on it that is not negative, nor -0. Most
    /// curves have a place or two, so counting them nearly sorts them.
    #[inline]
    pub fn sort(&mut self, items: &mut [T], count: usize, place: impl Fn(&T) -> (u32, f64)) {
        if items.is_empty() {
            return;
        }
        let Self { unsorted, starts } = self;
        starts.clear();
        starts.resize(count, 0);
        items.iter().for_each(|item| starts[place(item).0 as usize] += 1);
        let (mut total, mut most) = (0, 0);
        for start in starts.iter_mut() {
            (*start, total, most) = (total, total + *start, most.max(*start));
        }
        unsorted.clear();
        unsorted.extend_from_slice(items);
        for item in unsorted.iter() {
            let start = &mut starts[place(item).0 as usize];
            items[*start as usize] = *item;
            *start += 1;
        }
        let key = |item: &T| u128::from(place(item).0) << 64 | u128::from(place(item).1.to_bits());
        if most > MOST_INSERTED {
            return items.sort_by_key(key);
        }
        for mut index in 1..items.len() {
            while index > 0 && key(&items[index]) < key(&items[index - 1]) {
                items.swap(index, index - 1);
                index -= 1;
            }
        }
    }
}
