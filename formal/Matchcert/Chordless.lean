import Matchcert.Cycles

/-!
# A cycle without chords

Take a smallest set in which every member has a successor. Any choice of successors permutes it. If a member
had two, one of them could be dropped from the set, so each has exactly one.
-/

namespace Matchcert

open Relation

variable {V : Type} {arc : V → V → Prop}

/-- `next` permutes the vertices `on`, fixes the rest, and follows the only arcs among the former. -/
structure Chordless (arc : V → V → Prop) where
  on : V → Prop
  next : V → V
  prev : V → V
  nonempty : ∃ v, on v
  inverse : ∀ u v, next u = v ↔ prev v = u
  fixed : ∀ v, ¬ on v → next v = v
  closed : ∀ v, on v → on (next v)
  arc_iff : ∀ u v, on u → on v → (arc u v ↔ v = next u)

theorem Chordless.injective (cycle : Chordless arc) {u v : V} (same : cycle.next u = cycle.next v) : u = v :=
  ((cycle.inverse _ _).1 same).symm.trans ((cycle.inverse _ _).1 rfl)

def Endless (arc : V → V → Prop) (S : V → Prop) : Prop := (∃ v, S v) ∧ ∀ v, S v → ∃ w, S w ∧ arc v w

theorem exists_smallest_endless (S : List V) (nodup : S.Nodup) (endless : Endless arc (· ∈ S)) :
    ∃ C : List V, C.Nodup ∧ Endless arc (· ∈ C) ∧
      ∀ D, Endless arc D → (∀ v, D v → v ∈ C) → ∀ v ∈ C, D v := by
  classical
  by_cases h : ∀ D, Endless arc D → (∀ v, D v → v ∈ S) → ∀ v ∈ S, D v
  · exact ⟨S, nodup, endless, h⟩
  · obtain ⟨D, hD, subset, smaller⟩ : ∃ D, Endless arc D ∧ (∀ v, D v → v ∈ S) ∧ ∃ v ∈ S, ¬ D v := by
      simpa using h
    have same : (· ∈ S.filter (D ·)) = D := by funext v; grind
    exact exists_smallest_endless (S.filter (D ·)) (nodup.filter _) (same.symm ▸ hD)
termination_by S.length
decreasing_by simpa [List.length_filter_lt_length_iff_exists] using smaller

theorem exists_chordless (vertices : List V) (nodup : vertices.Nodup) (finite : ∀ v, v ∈ vertices)
    {start : V} (cycle : TransGen arc start start) : Nonempty (Chordless arc) := by
  classical
  have first_step : ∀ u v, TransGen arc u v → ∃ w, arc u w ∧ (w = v ∨ TransGen arc w v) := fun u v path => by
    induction path with
    | single h => exact ⟨_, h, .inl rfl⟩
    | tail _ h ih => exact ih.imp fun w hw => ⟨hw.1, .inr (hw.2.elim (· ▸ .single h) (·.tail h))⟩
  obtain ⟨S, nodup, endless, smallest⟩ := exists_smallest_endless (arc := arc)
    (vertices.filter (TransGen arc · start)) (nodup.filter _)
    ⟨⟨start, by grind⟩, fun v hv => (first_step v start (by grind)).imp (by grind)⟩
  obtain ⟨f, hf⟩ := Classical.axiomOfChoice (r := fun v w => v ∈ S → w ∈ S ∧ arc v w) fun v =>
    if h : v ∈ S then (endless.2 v h).imp fun _ h _ => h else ⟨v, (h · |>.elim)⟩
  obtain ⟨C, nonempty, hC, injective⟩ := exists_permuted f S nodup endless.1 fun v h => (hf v h).1
  have all := smallest (· ∈ C) ⟨nonempty, fun v h => ⟨f v, (hC v h).2.1, (hf v (hC v h).1).2⟩⟩
    fun v h => (hC v h).1
  obtain ⟨g, hg⟩ := Classical.axiomOfChoice (r := fun v u => v ∈ S → u ∈ S ∧ f u = v) fun v =>
    if h : v ∈ S then (hC v (all v h)).2.2.imp fun u h _ => ⟨(hC u h.1).1, h.2⟩ else ⟨v, (h · |>.elim)⟩
  replace injective := fun u hu v hv => injective u (all u hu) v (all v hv)
  clear hC all first_step
  have only : ∀ u ∈ S, ∀ v ∈ S, arc u v → v = f u := fun u hu v hv chord =>
    Classical.byContradiction fun ne => (smallest (fun x => x ∈ S ∧ x ≠ f u)
      ⟨⟨v, hv, ne⟩, fun x hx => if h : x = u then ⟨v, ⟨hv, ne⟩, h ▸ chord⟩
        else ⟨f x, ⟨(hf x hx.1).1, mt (injective x hx.1 u hu) h⟩, (hf x hx.1).2⟩⟩
      (fun _ h => h.1) (f u) (hf u hu).1).2 rfl
  clear smallest
  refine ⟨(· ∈ S), fun v => if v ∈ S then f v else v, fun v => if v ∈ S then g v else v, endless.1,
    ?_, ?_, ?_, ?_⟩ <;> grind

end Matchcert
