//! Numbers the constituents of categories in the order in which a search meets them.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Up to this place a constituent is found in a list, which is quicker than hashing.
const MOST_LISTED: u32 = 1 << 13;

pub struct Numbering {
    /// For each category and place, the number plus 1, or else 0.
    listed: Vec<SmallVec<[u32; 4]>>,
    hashed: FxHashMap<(u32, u32), u32>,
    slots: usize,
    /// Each category and place, by its number.
    pub met: Vec<(u32, u32)>,
}

impl Numbering {
    pub fn new(categories: usize) -> Self {
        let listed = vec![SmallVec::new(); categories];
        Self { listed, hashed: FxHashMap::default(), slots: 0, met: Vec::new() }
    }

    #[inline]
    pub fn number(&mut self, category: u32, place: u32) -> u32 {
        let slot = if place < MOST_LISTED {
            let list = &mut self.listed[category as usize];
            if list.len() <= place as usize {
                self.slots += place as usize + 1 - list.len();
                list.resize(place as usize + 1, 0);
            }
            &mut list[place as usize]
        } else {
            self.hashed.entry((category, place)).or_default()
        };
        if *slot == 0 {
            self.met.push((category, place));
            *slot = self.met.len() as u32;
        }
        *slot - 1
    }

    pub fn bytes(&self) -> usize {
        2 * size_of::<u32>() * self.slots + 2 * size_of_val(&self.met[..])
    }
}
