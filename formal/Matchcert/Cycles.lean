/-!
# Cycles of a finite relation

A finite set in which every member has a successor holds a cycle, and any choice of successors permutes some
part of it. Both follow by removing one member at a time.
-/

namespace Matchcert

open Relation

variable {V : Type} {arc : V → V → Prop}

def Acyclic (arc : V → V → Prop) : Prop := ∀ v, ¬ TransGen arc v v

/-- If no arc goes down a level, a cycle has only arcs within one level. -/
theorem Acyclic.of_level {more : V → V → Prop} (acyclic : Acyclic arc) (level : V → Nat)
    (step : ∀ u v, more u v → level u ≤ level v ∧ (level u = level v → arc u v)) : Acyclic more := by
  have lift : ∀ u v, TransGen more u v → level u ≤ level v ∧ (level u = level v → TransGen arc u v) := by
    intro u v path
    induction path with
    | single h => exact (step _ _ h).imp_right (.single <| · ·)
    | tail _ h ih =>
      have last := step _ _ h
      exact ⟨by omega, fun _ => (ih.2 (by omega)).tail (last.2 (by omega))⟩
  exact fun v cycle => acyclic v ((lift v v cycle).2 rfl)

theorem Acyclic.mono {fewer : V → V → Prop} (acyclic : Acyclic arc) (sub : ∀ u v, fewer u v → arc u v) :
    Acyclic fewer :=
  acyclic.of_level (fun _ => 0) fun u v h => ⟨Nat.le_refl _, fun _ => sub u v h⟩

theorem length_le_of_subset {l m : List V} (nodup : l.Nodup) (subset : ∀ x ∈ l, x ∈ m) :
    l.length ≤ m.length := by
  classical
  induction l generalizing m with
  | nil => simp
  | cons x l ih => have := @ih (m.erase x) (by grind) (by grind); grind

theorem length_lt_of_subset {l m : List V} {x : V} (nodup : l.Nodup) (subset : ∀ x ∈ l, x ∈ m)
    (inside : x ∈ m) (outside : x ∉ l) : l.length < m.length :=
  length_le_of_subset (l := x :: l) (by grind) (by grind)

/-- Without a cycle no walk goes on for ever, since each step leaves fewer vertices within reach. -/
theorem Acyclic.no_endless_walk (acyclic : Acyclic arc) (vertices : List V) (S : V → Prop)
    (finite : ∀ v, S v → v ∈ vertices) (step : ∀ v, S v → ∃ w, arc v w ∧ S w) (v : V) : ¬ S v := by
  classical
  intro hv
  obtain ⟨w, vw, hw⟩ := step v hv
  have := finite v hv
  refine acyclic.no_endless_walk (vertices.erase v) (fun u => S u ∧ TransGen arc v u) ?_ ?_ w
    ⟨hw, .single vw⟩
  · exact fun u hu => (List.mem_erase_of_ne (by grind [Acyclic])).2 (finite u hu.1)
  · intro u hu
    obtain ⟨t, ut, ht⟩ := step u hu.1
    exact ⟨t, ut, ht, hu.2.tail ut⟩
termination_by vertices.length
decreasing_by grind

/-- A map of a finite set into itself permutes some part of it. -/
theorem exists_permuted (f : V → V) (S : List V) (nodup : S.Nodup) (nonempty : ∃ v, v ∈ S)
    (closed : ∀ v ∈ S, f v ∈ S) :
    ∃ C : List V, (∃ v, v ∈ C) ∧ (∀ v ∈ C, v ∈ S ∧ f v ∈ C ∧ ∃ u ∈ C, f u = v) ∧
      ∀ u ∈ C, ∀ v ∈ C, f u = f v → u = v := by
  classical
  by_cases onto : ∀ v ∈ S, ∃ u ∈ S, f u = v
  · refine ⟨S, nonempty, fun v hv => ⟨hv, closed v hv, onto v hv⟩, fun u hu v hv same => ?_⟩
    refine Decidable.byContradiction fun ne => ?_
    have := length_le_of_subset (m := (S.erase u).map f) nodup fun x hx => by
      obtain ⟨w, hw, rfl⟩ := onto x hx
      exact List.mem_map.2 ⟨if w = u then v else w, by grind, by grind⟩
    grind
  · obtain ⟨v, hv, missed⟩ : ∃ v ∈ S, ∀ u ∈ S, f u ≠ v := by simpa using onto
    obtain ⟨C, h₁, h₂, h₃⟩ := exists_permuted f (S.erase v) (nodup.erase v) ⟨f v, by grind⟩ (by grind)
    exact ⟨C, h₁, fun u hu => ⟨List.mem_of_mem_erase (h₂ u hu).1, (h₂ u hu).2⟩, h₃⟩
termination_by S.length
decreasing_by grind

end Matchcert
