import Matchcert.Cycles

/-!
# Places for a graph without cycles

The model of a proof forbids cycles by giving each node a binary number, its place, which must grow along every
live arc. A node has only enough digits to count its own group, and the model's arcs stay within groups.
That loses no solution: let a node's place be the number of nodes in its group that lead to it. A node does
not lead to itself, so this is below the group's size, and it grows along each live arc within the group.
-/

namespace Matchcert

open Relation

variable {V : Type} {live : V → V → Prop}

theorem Acyclic.exists_places (acyclic : Acyclic live) {nodes : List V} (nodup : nodes.Nodup)
    (finite : ∀ v, v ∈ nodes) (group : V → Nat) :
    ∃ place : V → Nat, (∀ v, place v < (nodes.filter (group · = group v)).length) ∧
      ∀ u v, live u v → group u = group v → place u < place v := by
  classical
  refine ⟨fun v => (nodes.filter fun u => group u = group v ∧ TransGen live u v).length, fun v => ?_, ?_⟩
  · exact length_lt_of_subset (x := v) (nodup.filter _) (by grind) (by simp [finite]) (by simp [acyclic v])
  · intro u v arc same
    refine length_lt_of_subset (x := u) (nodup.filter _) (fun w earlier => ?_)
      (by simp [finite, same, TransGen.single arc]) (by simp [acyclic u])
    simp only [List.mem_filter, decide_eq_true_eq] at earlier ⊢
    exact ⟨earlier.1, earlier.2.1.trans same, earlier.2.2.tail arc⟩

/-- The constraint of every arc can be met, if `kill` is 1 or more wherever the arc is not live. -/
theorem Acyclic.meets_arc_constraints (acyclic : Acyclic live) {nodes : List V} (nodup : nodes.Nodup)
    (finite : ∀ v, v ∈ nodes) (group digits : V → Nat)
    (enough : ∀ v, (nodes.filter (group · = group v)).length ≤ 2 ^ digits v) :
    ∃ place : V → Nat, (∀ v, place v < 2 ^ digits v) ∧ ∀ tail head kill, group tail = group head →
      (kill = 0 → live tail head) → place tail + 1 ≤ 2 ^ digits tail * kill + place head := by
  obtain ⟨place, small, grows⟩ := acyclic.exists_places nodup finite group
  have fits := fun v => Nat.lt_of_lt_of_le (small v) (enough v)
  refine ⟨place, fits, fun tail head kill same alive => ?_⟩
  obtain zero | positive := Nat.eq_zero_or_pos kill
  · have := grows tail head (alive zero) same
    omega
  · have := Nat.le_mul_of_pos_right (2 ^ digits tail) positive
    have := fits tail
    omega

end Matchcert
