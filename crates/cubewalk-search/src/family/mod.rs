//! The families. Each folder holds one: its rule, its heuristics with their tuning, its clauses and
//! its kernel. [`Searches`] is what a family offers, and [`searches`] alone knows them all.

pub mod balanced;
pub mod beckett;
mod cyclic;
pub mod gray;
pub mod long_run;
pub mod monotonic;
pub mod plan;
pub mod single_track;
pub mod snake;

use cubewalk_code::{BadOption, Dimension, Family, Spec};

use crate::engine::backtrack::Setup;
use crate::engine::glue::Walks;
use crate::engine::sat::{Encoding, Merit};
use crate::engine::{Footprint, Resources};
use crate::model::{Exhaustive, HeadStart, Problem, Work};

/// What a family offers to the engines. The problems that it is given are of that family.
pub(crate) trait Searches {
    /// Its rule and kernel, as an exhaustive search.
    fn backtrack(&self, setup: Setup) -> Result<Box<dyn Exhaustive>, BadOption>;

    /// Its beam, or whichever heuristic takes the beam's place.
    fn heuristic(&self, problem: &Problem, resources: &Resources) -> Result<Work, BadOption>;

    /// The memory of that heuristic's tables.
    fn heuristic_footprint(&self, problem: &Problem) -> Footprint;

    /// Whether `auto` picks the heuristic when a few codes will do: it can do the job, and
    /// backtracking would take more than about a minute.
    fn prefers_heuristic(&self, problem: &Problem) -> bool;

    /// Refuses a problem that local search cannot do. `auto` uses it wherever it can.
    fn check_annealing(&self, _problem: &Problem) -> Result<(), &'static str> {
        Err("is for snakes, coils and single-track codes with a spread")
    }

    /// Whether its main heuristic for the problem has no table of the cube, and so takes any n.
    fn needs_no_table(&self, _problem: &Problem) -> bool {
        false
    }

    /// What gluing would count for it, if its only rule is to use no word twice.
    fn walks(&self, _problem: &Problem) -> Option<Walks> {
        None
    }

    /// Its clauses, beyond those of a walk with the family's spread.
    fn clauses(&self) -> fn(&mut Encoding, &Spec);

    /// What `longest` maximises, if its codes differ in that way.
    fn merit(&self, _problem: &Problem) -> Option<Merit> {
        None
    }

    /// Why no code exists, where a theorem about the family says so.
    fn impossibility(&self, _problem: &Problem) -> Option<String> {
        None
    }

    /// Refuses a problem that makes no sense for the family.
    fn check(&self, _problem: &Problem) -> Result<(), BadOption> {
        Ok(())
    }

    /// Whether its heuristic takes `--weights`.
    fn takes_weights(&self) -> bool {
        false
    }

    /// Whether its heuristic takes the start codes as seeds to grow from, and not as a prefix.
    fn takes_seeds(&self) -> bool {
        false
    }

    /// Whether its longest codes are so few that a proof of their length counts them too.
    fn counts_longest(&self) -> bool {
        false
    }

    /// A quick search whose code gives backtracking its first bound.
    fn head_start(&self, _problem: &Problem, _resources: &Resources) -> Option<HeadStart> {
        None
    }

    /// The fewest bits for a code of `length` steps, if the family can choose them.
    fn fewest_bits(&self, _length: usize) -> Option<Result<Dimension, BadOption>> {
        None
    }
}

/// The searches of `family`.
pub(crate) fn searches(family: Family) -> Box<dyn Searches> {
    match family {
        Family::Gray { open } => Box::new(gray::Gray { open }),
        Family::Beckett { open } => Box::new(beckett::Beckett { open }),
        Family::Snake { spread } => Box::new(snake::Circuit::snake(spread)),
        Family::Coil { spread, symmetric } => Box::new(snake::Circuit::coil(spread, symmetric)),
        Family::SingleTrack { spread } => Box::new(single_track::SingleTrack { spread }),
        Family::Balanced => Box::new(balanced::Balanced),
        Family::Monotonic => Box::new(monotonic::Monotonic),
        Family::LongRun { min_run } => Box::new(long_run::LongRun { min_run }),
        Family::Cyclic => Box::new(cyclic::Cyclic),
        // `Family` is declared in another crate, so the compiler asks for this arm. A test in
        // `tests/engines` fails if any family reaches it.
        _ => unreachable!("{family} has no entry in family/mod.rs"),
    }
}
