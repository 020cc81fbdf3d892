//! What arcs weigh, in whole units. Without weights, each arc is one unit.

use crate::bounds::{Bounds, LowerBound, merge};
use crate::cost::CostScale;
use crate::{Cost, Digraph, Result, SolveOptions};

#[derive(Clone, Debug)]
pub(super) struct Weights {
    /// `None` if the graph has no weights, so that results state none.
    pub scale: Option<CostScale>,
    units: Vec<u64>,
}

impl Weights {
    pub fn of(graph: &Digraph) -> Result<Self> {
        let Some(weights) = graph.weights() else {
            return Ok(Self { scale: None, units: vec![1; graph.arcs.len()] });
        };
        let (scale, units) = CostScale::of(weights)?;
        Ok(Self { scale: Some(scale), units })
    }

    pub fn total(&self, arcs: &[usize]) -> u64 {
        arcs.iter().map(|&arc| self.units[arc]).sum()
    }

    /// These units as the weight that a result states.
    pub fn stated(&self, units: u64) -> Option<Cost> {
        self.scale.map(|scale| scale.cost(units))
    }

    pub fn units_within(&self, weight: Cost) -> u64 {
        self.scale.unwrap_or_default().units_within(weight)
    }

    /// The bound that is asked about.
    pub fn target(&self, options: &SolveOptions) -> Option<u64> {
        options.target().map(|weight| self.units_within(weight))
    }

    /// No fewer arcs weigh this much.
    pub fn fewest_arcs(&self, units: u64) -> usize {
        let heaviest = self.units.iter().copied().max().unwrap_or(0);
        units.div_ceil(heaviest.max(1)) as usize
    }

    /// The bounds that a feedback arc set and the market's lower bound give together.
    pub fn bounds(&self, lower: u64, arcs: &[usize]) -> Result<Bounds> {
        let upper = self.total(arcs);
        Ok(Bounds { lower: merge([LowerBound::own(lower, "the reduction")], upper)?.value, upper })
    }
}
