//! The strongly connected components of a graph, by Kosaraju's two searches.

/// For each of `count` vertices, a number that it shares with just those on a cycle with it.
pub fn components(count: usize, edges: impl Iterator<Item = (usize, usize)>) -> Vec<usize> {
    let (mut onward, mut back) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    for (from, to) in edges {
        onward[from].push(to);
        back[to].push(from);
    }
    let (mut finished, mut seen) = (Vec::new(), vec![false; count]);
    for start in 0..count {
        let mut path =
            Vec::from_iter((!std::mem::replace(&mut seen[start], true)).then_some(start));
        while let Some(&vertex) = path.last() {
            match onward[vertex].pop() {
                Some(next) if !std::mem::replace(&mut seen[next], true) => path.push(next),
                Some(_) => {}
                None => finished.extend(path.pop()),
            }
        }
    }
    let mut component = vec![usize::MAX; count];
    for start in finished.into_iter().rev() {
        let mut work = vec![start];
        while let Some(vertex) = work.pop() {
            if component[vertex] == usize::MAX {
                component[vertex] = start;
                work.extend(&back[vertex]);
            }
        }
    }
    component
}
