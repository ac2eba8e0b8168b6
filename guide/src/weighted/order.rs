//! An order for the costs that are passed on within one range.

use rangeguide_runtime::jagged::Jagged;

use super::project::Node;

/// The nodes between cycles, and on them, have this level. Those before have lower ones.
pub const CYCLIC: u32 = u32::MAX / 2;

/// For each node a level, such that no link `(from, to)` leads down, and only those within
/// [`CYCLIC`] stay on their level.
pub fn levels(node_count: usize, links: &[(Node, Node)]) -> Vec<u32> {
    let reversed: Vec<_> = links.iter().map(|&(from, to)| (to, from)).collect();
    let (forwards, backwards) = (depths(node_count, links), depths(node_count, &reversed));
    let level = |(forwards, backwards): (Option<u32>, Option<u32>)| {
        forwards.or(backwards.map(|depth| u32::MAX - depth)).unwrap_or(CYCLIC)
    };
    forwards.into_iter().zip(backwards).map(level).collect()
}

/// The longest path to each node that no cycle leads to.
fn depths(node_count: usize, links: &[(Node, Node)]) -> Vec<Option<u32>> {
    let successors = Jagged::grouped(node_count, links);
    let mut incoming = vec![0; node_count];
    links.iter().for_each(|&(_, to)| incoming[to as usize] += 1);
    let mut depths = vec![None; node_count];
    let mut ready: Vec<usize> = (0..node_count).filter(|&node| incoming[node] == 0).collect();
    for depth in 0.. {
        for node in std::mem::take(&mut ready) {
            depths[node] = Some(depth);
            for &next in &successors[node] {
                incoming[next as usize] -= 1;
                ready.extend((incoming[next as usize] == 0).then_some(next as usize));
            }
        }
        if ready.is_empty() {
            break;
        }
    }
    depths
}
