import Matchcert.Definitions

/-!
# One agent's rankings

Agreement with the priors and the interviews is a condition on each agent alone. So a profile that agrees
can be chosen one ranking at a time, and this file says which rankings are possible for one agent.
-/

namespace Matchcert

variable {C E A : Type} [DecidableEq C] [DecidableEq E] [DecidableEq A]
variable {l truth : List C} {x y z : C} {prior : Prior C} {met : C → Bool}

instance : Decidable (Prefers l x y) := inferInstanceAs (Decidable (_ < _))

theorem Prefers.irrefl : ¬ Prefers l x x := Nat.lt_irrefl _

theorem Prefers.asymm (h : Prefers l x y) : ¬ Prefers l y x := Nat.lt_asymm h

theorem Prefers.trans (h : Prefers l x y) (h' : Prefers l y z) : Prefers l x z := Nat.lt_trans h h'

@[simp] theorem not_prefers_nil : ¬ Prefers [] x y := by simp [Prefers]

theorem prefers_cons : Prefers (z :: l) x y ↔ y ≠ z ∧ (x = z ∨ Prefers l x y) := by
  grind [Prefers]

theorem Prefers.mem (h : Prefers l x y) : x ∈ l := by
  induction l <;> grind [prefers_cons, not_prefers_nil]

theorem prefers_total (hx : x ∈ l) (ne : x ≠ y) : Prefers l x y ∨ Prefers l y x := by
  induction l <;> grind [prefers_cons]

theorem prefers_filter (hx : met x) (hy : met y) : Prefers (l.filter met) x y ↔ Prefers l x y := by
  induction l <;> grind [prefers_cons]

theorem pairwise_prefers (nodup : l.Nodup) : l.Pairwise (Prefers l) := by
  induction l with
  | nil => simp
  | cons z l ih =>
    rw [List.nodup_cons] at nodup
    refine List.pairwise_cons.2 ⟨by grind [prefers_cons], (ih nodup.2).imp_of_mem ?_⟩
    grind [prefers_cons]

theorem Prior.Allows.mem (h : prior.Allows l) : x ∈ l ↔ x ∈ prior.listed := h.1.mem_iff

theorem Prior.Allows.nodup (h : prior.Allows l) : l.Nodup := h.1.nodup_iff.2 prior.nodup

/-- The ranking `l` fits all that an agent has learnt by meeting the candidates `met`. -/
def Prior.Possible (prior : Prior C) (truth : List C) (met : C → Bool) (l : List C) : Prop :=
  prior.Allows l ∧ l.filter met = truth.filter met

theorem Prior.Possible.prefers (h : prior.Possible truth met l) (hx : met x) (hy : met y)
    (better : Prefers truth x y) : Prefers l x y := by
  rwa [← prefers_filter hx hy, h.2, prefers_filter hx hy]

theorem Prior.possible_of_prefers (ht : prior.Allows truth) (hl : prior.Allows l)
    (keeps : ∀ x y, met x → met y → y ∈ prior.listed → Prefers truth x y → Prefers l x y) :
    prior.Possible truth met l := by
  refine ⟨hl, List.Perm.eq_of_pairwise (le := Prefers l) ?_ ?_ ?_ ((hl.1.trans ht.1.symm).filter _)⟩
  · exact fun _ _ _ _ h h' => (h.asymm h').elim
  · exact (pairwise_prefers hl.nodup).filter _
  · refine ((pairwise_prefers ht.nodup).filter _).imp_of_mem fun hx hy => ?_
    rw [List.mem_filter] at hx hy
    exact keeps _ _ hx.2 hy.2 (ht.mem.1 hy.1)

def First (ranking : List C) (x : C) : Prop := ∀ y, y ≠ x → Prefers ranking x y

theorem First.not_prefers (h : First l x) : ¬ Prefers l y x :=
  fun h' => h'.asymm (h y fun same => (same ▸ h').irrefl)

/-- A candidate may be the best, unless the prior or a pair of interviews puts someone above it. -/
theorem Prior.exists_first (ht : prior.Allows truth) (listed : x ∈ prior.listed)
    (top : ∀ y, ¬ prior.above y x) (unbeaten : ∀ y ∈ prior.listed, met x → met y → ¬ Prefers truth y x) :
    ∃ l, prior.Possible truth met l ∧ First l x := by
  have keeps : ∀ u v, v ≠ x → Prefers truth u v → Prefers (x :: truth.erase x) u v := by
    intro u v hv h
    refine prefers_cons.2 ⟨hv, Decidable.or_iff_not_imp_left.2 fun hu => ?_⟩
    rwa [ht.nodup.erase_eq_filter, prefers_filter (by simpa) (by simpa)]
  refine ⟨x :: truth.erase x, possible_of_prefers ht ⟨?_, ?_⟩ ?_, by grind [First, prefers_cons]⟩
  · exact (List.perm_cons_erase (ht.mem.2 listed)).symm.trans ht.1
  · exact fun u v h => keeps u v (by grind) (ht.2 u v h)
  · exact fun u v _ _ _ h => keeps u v (by have := ht.mem.1 h.mem; grind) h

namespace Market

variable {M : Market E A} {T P : Profile E A} {Z : Interviews E A}

theorem agrees_iff : M.Agrees T Z P ↔
    (∀ e, (M.employer e).Possible (T.employer e) (fun a => (e, a) ∈ Z) (P.employer e)) ∧
    ∀ a, (M.applicant a).Possible (T.applicant a) (fun e => (e, a) ∈ Z) (P.applicant a) := by
  simp only [Agrees, Allows, Prior.Possible, Profile.revealed, Profile.mk.injEq, funext_iff]
  grind

theorem Allows.agrees (h : M.Allows T) : M.Agrees T Z T := ⟨h, rfl⟩

/-- Rankings chosen agent by agent make a profile that agrees. -/
theorem exists_agrees {p : E → List A → Prop} {q : A → List E → Prop}
    (employers : ∀ e, ∃ l, (M.employer e).Possible (T.employer e) (fun a => (e, a) ∈ Z) l ∧ p e l)
    (applicants : ∀ a, ∃ l, (M.applicant a).Possible (T.applicant a) (fun e => (e, a) ∈ Z) l ∧ q a l) :
    ∃ P, M.Agrees T Z P ∧ (∀ e, p e (P.employer e)) ∧ ∀ a, q a (P.applicant a) := by
  obtain ⟨f, hf⟩ := Classical.axiomOfChoice employers
  obtain ⟨g, hg⟩ := Classical.axiomOfChoice applicants
  exact ⟨⟨f, g⟩, agrees_iff.2 ⟨fun e => (hf e).1, fun a => (hg a).1⟩, fun e => (hf e).2, fun a => (hg a).2⟩

end Market

end Matchcert
