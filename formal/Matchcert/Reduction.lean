import Matchcert.Cycles
import Matchcert.Rankings

/-!
# The market of a digraph

These are the objects that Theorem 4.4 speaks of: a simple digraph, its feedback arc sets, its market, and
the true profiles that the theorem admits. At least one such profile exists for every digraph.
-/

namespace Matchcert

structure Digraph (n : Nat) where
  arcs : List (Fin n × Fin n)
  nodup : arcs.Nodup
  loopless : ∀ i, (i, i) ∉ arcs

/-- Either side has two agents for vertex `i`: `main i` is e_i or a_i, and `prime i` is e'_i or a'_i. -/
inductive Agent (n : Nat)
  | main (i : Fin n)
  | prime (i : Fin n)
  deriving DecidableEq

namespace Digraph

open Agent

variable {n : Nat} (G : Digraph n)

/-- Removing some `K` arcs or fewer leaves no cycle. -/
def HasFeedbackArcSet (K : Nat) : Prop :=
  ∃ S, S ⊆ G.arcs ∧ S.length ≤ K ∧ Acyclic fun i j => (i, j) ∈ G.arcs ∧ (i, j) ∉ S

def mainsWith (p : Fin n → Bool) : List (Agent n) := ((List.finRange n).filter p).map main

@[simp] theorem main_mem_mainsWith {p : Fin n → Bool} {i} : main i ∈ mainsWith p ↔ p i := by
  simp [mainsWith]

@[simp] theorem prime_not_mem_mainsWith {p : Fin n → Bool} {i} : prime i ∉ mainsWith p := by
  simp [mainsWith]

@[simp] theorem nodup_mainsWith {p : Fin n → Bool} : (mainsWith p).Nodup :=
  List.pairwise_map.2 (((List.nodup_finRange n).filter p).imp (by simp))

def market : Market (Agent n) (Agent n) where
  employer
    | main i => .ofTiers (main i :: mainsWith fun j => (i, j) ∈ G.arcs) (fun _ => 0) (by simp [G.loopless])
    | prime i => .ofTiers [prime i, main i] (fun _ => 0) (by simp)
  applicant
    | main i => .ofTiers (main i :: prime i :: mainsWith fun j => (j, i) ∈ G.arcs)
        (fun e => if e = main i ∨ e = prime i then 0 else 1) (by simp [G.loopless])
    | prime i => .ofTiers [prime i] (fun _ => 0) (by simp)
  seats _ := 1

/-- Every agent truly likes its namesake on the other side best. The rest of each ranking is free. -/
structure Admits (truth : Profile (Agent n) (Agent n)) : Prop where
  allowed : G.market.Allows truth
  employer : ∀ e, First (truth.employer e) e
  applicant : ∀ a, First (truth.applicant a) a

/-- The order in which `market` writes the lists will do. -/
theorem exists_admits : ∃ truth, G.Admits truth := by
  refine ⟨⟨fun e => (G.market.employer e).listed, fun a => (G.market.applicant a).listed⟩,
    ⟨fun x => ⟨.refl _, ?_⟩, fun x => ⟨.refl _, ?_⟩⟩, fun x => ?_, fun x => ?_⟩
  all_goals cases x <;> simp only [market, Prior.ofTiers, First, prefers_cons] <;> grind

end Digraph

end Matchcert
