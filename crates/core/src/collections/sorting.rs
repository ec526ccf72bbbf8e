//! A stable sort for items that fall into many small groups, such as the places on each curve.

/// Groups up to this size are sorted by insertion.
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
    /// A place is one of `count` groups, and a rank within it that is not negative, nor -0. Most
    /// groups have an item or two, so counting them nearly sorts them.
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_a_stable_sort_on_small_groups_and_large() {
        for groups in [1, 3, 40, 400] {
            let item = |index: u32| (index * 7919 % groups, f64::from(index * 31 % 5) / 4.0, index);
            let mut items: Vec<_> = (0..200).map(item).collect();
            let mut expected = items.clone();
            expected.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            Sorter::default().sort(&mut items, groups as usize, |item| (item.0, item.1));
            assert_eq!(items, expected);
        }
    }
}
