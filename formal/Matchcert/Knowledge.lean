import Matchcert.Rankings

/-!
# What an agent knows

An agent knows x to be better than y when its prior says so, or when the prior leads down from x to someone
it has met, and from someone worse whom it has met down to y. Every possible ranking respects this.
Conversely, any set of candidates can be moved to the front, taking along only those known to be better.
-/

namespace Matchcert

variable {C : Type} [DecidableEq C] {prior : Prior C} {truth l m : List C} {met : C → Bool} {x y z w : C}

def Prior.Knows (prior : Prior C) (truth : List C) (met : C → Bool) (x y : C) : Prop :=
  prior.above x y ∨ ∃ u v, met u ∧ met v ∧ v ∈ prior.listed ∧
    (x = u ∨ prior.above x u) ∧ Prefers truth u v ∧ (v = y ∨ prior.above v y)

theorem Prior.knows_of_met (hx : met x) (hy : met y) (listed : y ∈ prior.listed) (h : Prefers truth x y) :
    prior.Knows truth met x y :=
  .inr ⟨x, y, hx, hy, listed, .inl rfl, h, .inl rfl⟩

theorem Prior.Possible.respects (h : prior.Possible truth met l) (known : prior.Knows truth met x y) :
    Prefers l x y := by
  obtain above | ⟨u, v, hu, hv, -, xu, uv, vy⟩ := known
  · exact h.1.2 _ _ above
  · have := h.prefers hu hv uv
    have := h.1.2 x u
    have := h.1.2 v y
    grind [Prefers]

theorem Prior.Knows.true (ht : prior.Allows truth) (known : prior.Knows truth met x y) : Prefers truth x y :=
  Possible.respects ⟨ht, rfl⟩ known

theorem Prior.Knows.trans (ht : prior.Allows truth) (xy : prior.Knows truth met x y)
    (yz : prior.Knows truth met y z) : prior.Knows truth met x z := by
  have trans := prior.trans
  obtain xy | ⟨u, v, hu, hv, listed, xu, uv, vy⟩ := xy <;>
    obtain yz | ⟨s, t, hs, ht', listed', ys, st, tz⟩ := yz
  · exact .inl (trans _ _ _ xy yz)
  · exact .inr ⟨s, t, hs, ht', listed', by grind, st, tz⟩
  · exact .inr ⟨u, v, hu, hv, listed, xu, uv, by grind⟩
  · refine .inr ⟨u, t, hu, ht', listed', xu, ?_, tz⟩
    have := ht.2 v y
    have := ht.2 y s
    grind [Prefers]

theorem prefers_append : Prefers (l ++ m) x y ↔ Prefers l x y ∨ y ∉ l ∧ Prefers m x y := by
  induction l <;> grind [prefers_cons, not_prefers_nil]

theorem prefers_of_not_mem (hx : x ∈ l) (hy : y ∉ l) : Prefers l x y := by
  induction l <;> grind [prefers_cons]

/-- Some possible ranking has nobody before a member of `S` but the members and those known to beat one. -/
theorem Prior.exists_favouring (ht : prior.Allows truth) (met : C → Bool) (S : C → Prop) :
    ∃ l, prior.Possible truth met l ∧ ∀ x y, S y → y ∈ prior.listed → Prefers l x y →
      S x ∨ ∃ c, S c ∧ prior.Knows truth met x c := by
  classical
  obtain ⟨front, hfront⟩ : ∃ front : C → Bool, ∀ x, front x ↔ S x ∨ ∃ c, S c ∧ prior.Knows truth met x c :=
    ⟨fun x => S x ∨ ∃ c, S c ∧ prior.Knows truth met x c, by simp⟩
  have keeps : ∀ x y, prior.Knows truth met x y →
      Prefers (truth.filter front ++ truth.filter (!front ·)) x y := by
    intro x y known
    have better := known.true ht
    have closed : front y → front x := by have := @Knows.trans _ _ prior truth met x y; grind
    rw [prefers_append]
    by_cases hy : front y
    · exact .inl ((prefers_filter (closed hy) hy).2 better)
    by_cases hx : front x
    · exact .inl (prefers_of_not_mem (by simp [better.mem, hx]) (by simp [hy]))
    · exact .inr ⟨by simp [hy], (prefers_filter (by simpa using hx) (by simpa using hy)).2 better⟩
  refine ⟨_, possible_of_prefers ht ⟨(List.filter_append_perm front truth).trans ht.1,
    fun x y h => keeps x y (.inl h)⟩ fun x y hx hy listed h => keeps x y (knows_of_met hx hy listed h), ?_⟩
  intro x y hy listed better
  obtain h | ⟨h, -⟩ := prefers_append.1 better
  · exact (hfront x).1 (List.mem_filter.1 h.mem).2
  · exact (h (List.mem_filter.2 ⟨ht.mem.2 listed, (hfront y).2 (.inl hy)⟩)).elim

/-- The prior is an equivalence class ordering in which lower values of `tier` are better. -/
def Prior.HasTiers (prior : Prior C) (tier : C → Nat) : Prop :=
  ∀ x y, prior.above x y ↔ x ∈ prior.listed ∧ y ∈ prior.listed ∧ tier x < tier y

/-- With tiers, no third party is needed. -/
theorem Prior.HasTiers.knows_iff {tier} (tiers : prior.HasTiers tier) (ht : prior.Allows truth) :
    prior.Knows truth met x y ↔ x ∈ prior.listed ∧ y ∈ prior.listed ∧
      (tier x < tier y ∨ tier x = tier y ∧ met x ∧ met y ∧ Prefers truth x y) := by
  unfold HasTiers at tiers
  constructor
  · rintro (above | ⟨u, v, hu, hv, listed, xu, uv, vy⟩)
    · grind
    · have := ht.mem.1 uv.mem
      have := uv.asymm ∘ ht.2 v u
      grind
  · rintro ⟨hx, hy, better | ⟨-, mx, my, better⟩⟩
    · exact .inl ((tiers x y).2 ⟨hx, hy, better⟩)
    · exact knows_of_met mx my hy better

/-- With tiers, two known comparisons are never independent of each other. -/
theorem Prior.HasTiers.knows_across {tier} (tiers : prior.HasTiers tier) (ht : prior.Allows truth)
    (xy : prior.Knows truth met x y) (zw : prior.Knows truth met z w) :
    prior.Knows truth met x w ∨ prior.Knows truth met z y := by
  simp only [tiers.knows_iff ht, Prefers] at *
  grind

end Matchcert
