//! A list for items whose admission cannot be predicted: each is written, and then counted or not.

#[derive(Default)]
pub struct BranchlessVec<T> {
    room: Vec<T>,
    count: usize,
}

impl<T: Copy + Default> BranchlessVec<T> {
    pub fn clear(&mut self) {
        self.count = 0;
    }

    /// Must come before that many calls of [`Self::push_if`].
    #[inline]
    pub fn make_room(&mut self, more: usize) {
        if self.room.len() < self.count + more {
            self.room.resize(self.count + more, T::default());
        }
    }

    #[inline]
    pub fn push_if(&mut self, wanted: bool, item: T) {
        self.room[self.count] = item;
        self.count += usize::from(wanted);
    }

    pub fn items(&self) -> &[T] {
        &self.room[..self.count]
    }
}
