//! Seeded expressions, made from templates.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

/// In a template, `E` is an expression, `X` and `Y` are new names, `B` is an expression that sees
/// them, and `V` is a variable in scope.
pub struct Generator {
    random: TestRng,
    names: &'static [&'static str],
    pub templates: Vec<&'static str>,
}

impl Generator {
    pub fn new(
        seed: u8,
        names: &'static [&'static str],
        templates: Vec<&'static str>,
    ) -> Generator {
        Generator {
            random: TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]),
            names,
            templates,
        }
    }

    pub fn expression(&mut self, depth: usize, scope: &[&str]) -> String {
        if depth == 0 || self.pick(&[true, false, false, false, false]) {
            let variable = self.pick(scope);
            return self.pick(&["0", "1", "7", variable, variable, variable]).to_owned();
        }
        let template = self.pick(&self.templates.clone());
        self.fill(template, depth, scope)
    }

    pub fn fill(&mut self, template: &str, depth: usize, scope: &[&str]) -> String {
        let (first, variable) =
            (self.pick(&Vec::from_iter(0..self.names.len() - 1)), self.pick(scope));
        let (x, y) = (self.names[first], self.names[first + 1]);
        let inner = [scope, &[x, if template.contains('Y') { y } else { x }]].concat();
        let fill = |c| match c {
            'E' => self.expression(depth - 1, scope),
            'B' => self.expression(depth - 1, &inner),
            'X' => x.to_owned(),
            'Y' => y.to_owned(),
            'V' => variable.to_owned(),
            c => c.to_string(),
        };
        template.chars().map(fill).collect()
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.next_u32() as usize % choices.len()]
    }
}
