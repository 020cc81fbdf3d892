import Matchcert.Matchings

/-!
# A matching that is not optimal exposes a rotation

Let `μ` and `ν` be stable in one profile, and call an applicant a loser if she prefers her place in `μ`.
An employer that had a loser is full in `ν`, and all its newcomers are losers. So it receives at least as many
losers as it gives up, and since losers are finitely many, exactly as many. It follows that the employer whom
a loser likes best among those that want her is full, and that its worst partner is a loser too.
-/

namespace Matchcert

section Lists

variable {C : Type} [DecidableEq C]

theorem exists_best (l : List C) (S : C → Prop) (h : ∃ x ∈ l, S x) :
    ∃ x ∈ l, S x ∧ ∀ y, S y → ¬ Prefers l y x := by
  induction l with
  | nil => simp at h
  | cons z l ih =>
    by_cases hz : S z
    · exact ⟨z, by simp, hz, by simp [prefers_cons]⟩
    · obtain ⟨x, hx⟩ := ih (by grind)
      exact ⟨x, by grind [prefers_cons]⟩

theorem exists_worst (l : List C) (S : C → Prop) (h : ∃ x ∈ l, S x) :
    ∃ x ∈ l, S x ∧ ∀ y ∈ l, S y → ¬ Prefers l x y := by
  induction l generalizing S with
  | nil => simp at h
  | cons z l ih =>
    by_cases later : ∃ x ∈ l, S x ∧ x ≠ z
    · obtain ⟨x, hx⟩ := ih (fun x => S x ∧ x ≠ z) later
      exact ⟨x, by grind [prefers_cons]⟩
    · exact ⟨z, by grind [prefers_cons]⟩

theorem perm_of_count_le [BEq C] [LawfulBEq C] {l m : List C} (le : ∀ x, l.count x ≤ m.count x)
    (length : l.length = m.length) : l.Perm m := by
  induction l generalizing m with
  | nil => simp [List.eq_nil_of_length_eq_zero length.symm]
  | cons x l ih =>
    have : x ∈ m := List.count_pos_iff.1 (by have := le x; grind)
    exact List.cons_perm_iff_perm_erase.2 ⟨this, ih (fun y => by have := le y; grind) (by grind)⟩

end Lists

namespace Market

variable {E A : Type} [DecidableEq E] [DecidableEq A]
variable {M : Market E A} {P : Profile E A} {μ ν : Matching E A} {e : E} {a b : A} {everyone : List A}

def Loser (M : Market E A) (P : Profile E A) (μ ν : Matching E A) (a : A) : Prop :=
  ∃ e, μ a = some e ∧ M.ApplicantWants P ν a e

omit [DecidableEq A] in
theorem Loser.moves (loser : M.Loser P μ ν a) (before : μ a = some e) : ν a ≠ some e := by
  obtain ⟨f, hf, wants⟩ := loser
  obtain rfl : f = e := by grind
  exact fun h => (wants.2 f h).irrefl

variable (allowed : M.Allows P) (hμ : M.Stable P μ) (hν : M.Stable P ν)
include allowed hμ hν

theorem loser_of_gain (hired : ν a = some e) (wants : M.EmployerWants P μ e a) : M.Loser P μ ν a := by
  obtain ⟨f, hf, better⟩ := hμ.applicant_content allowed wants (hν.1.1 e a hired).2
  exact ⟨f, hf, (hμ.1.1 f a hf).2, by grind⟩

theorem Loser.replaced (loser : M.Loser P μ ν b) (before : μ b = some e) :
    M.Full ν e ∧ ∀ a, ν a = some e → Prefers (P.employer e) a b := by
  obtain ⟨f, hf, wants⟩ := loser
  obtain rfl : f = e := by grind
  exact hν.employer_content allowed wants (hμ.1.1 f b hf).1

theorem Loser.newcomer_wanted (loser : M.Loser P μ ν b) (before : μ b = some e) (hired : ν a = some e)
    (new : μ a ≠ some e) : M.EmployerWants P μ e a :=
  ⟨new, (hν.1.1 e a hired).1, .inr ⟨b, before, (loser.replaced allowed hμ hν before).2 a hired⟩⟩

/-- The counting argument. -/
theorem losers_balance (nodup : everyone.Nodup) (finite : ∀ a, a ∈ everyone) :
    (∀ a, M.Loser P μ ν a → ∃ b, M.Loser P μ ν b ∧ μ b = ν a) ∧
    ∀ e b, M.Loser P μ ν b → μ b = some e →
      M.Full μ e ∧ ∀ a, μ a = some e → ν a ≠ some e → M.Loser P μ ν a := by
  classical
  obtain ⟨loses, hloses⟩ : ∃ loses : A → Bool, ∀ a, loses a ↔ M.Loser P μ ν a :=
    ⟨fun a => M.Loser P μ ν a, by simp⟩
  let held (m : Matching E A) (l : List A) (e : E) := l.countP (m · = some e)
  let lost (m : Matching E A) (l : List A) (o : Option E) := ((l.filter loses).map m).count o
  let others (l : List A) (e : E) := l.countP fun a => μ a = some e ∧ ν a ≠ some e ∧ ¬ loses a
  have held_eq : ∀ m e, M.Feasible m → held m everyone e = (M.partners m e).length := fun m e h => by
    simp only [held, List.countP_eq_length_filter]
    exact ((List.perm_ext_iff_of_nodup (nodup.filter _) nodup_partners).2
      (by simp [h.mem_partners, finite])).length_eq
  have tally : ∀ e b, M.Loser P μ ν b → μ b = some e →
      M.seats e + lost μ everyone (some e) + others everyone e ≤
        (M.partners μ e).length + lost ν everyone (some e) := by
    intro e b loser before
    have : ∀ l, held ν l e + lost μ l (some e) + others l e ≤ held μ l e + lost ν l (some e) := by
      intro l
      induction l with
      | nil => simp [held, lost, others]
      | cons a l ih =>
        have moves := fun h => ((hloses a).1 h).moves (e := e)
        have newcomer := fun hired new => (hloses a).2
          (loser_of_gain allowed hμ hν hired (loser.newcomer_wanted allowed hμ hν before hired new))
        simp only [held, lost, others] at ih ⊢
        by_cases h₁ : loses a <;> by_cases h₂ : μ a = some e <;> by_cases h₃ : ν a = some e <;>
          simp [h₁, h₂, h₃] at ih moves newcomer ⊢ <;> omega
    have := this everyone
    have full := (loser.replaced allowed hμ hν before).1
    rw [held_eq _ _ hμ.1, held_eq _ _ hν.1] at this
    unfold Full at full
    omega
  have balance : ((everyone.filter loses).map μ).Perm ((everyone.filter loses).map ν) := by
    refine perm_of_count_le (fun o => ?_) (by simp)
    by_cases h : o ∈ (everyone.filter loses).map μ
    · obtain ⟨b, hb, rfl⟩ := List.mem_map.1 h
      have loser := (hloses b).1 (List.mem_filter.1 hb).2
      have ⟨e, before, _⟩ := loser
      have := tally e b loser before
      have := hμ.1.2 e
      simp only [before, lost] at *
      omega
    · simp [List.count_eq_zero.2 h]
  refine ⟨fun a loser => ?_, fun e b loser before => ?_⟩
  · have := (balance.mem_iff (a := ν a)).2 (List.mem_map_of_mem (by simp [finite, hloses, loser]))
    simpa [finite, hloses] using this
  · have := tally e b loser before
    have := hμ.1.2 e
    have : lost μ everyone (some e) = lost ν everyone (some e) := balance.count_eq _
    have none : others everyone e = 0 := by omega
    exact ⟨by unfold Full; omega, by simpa [others, finite, hloses] using none⟩

/-- An employer that wants `a` in `μ`, and that `a` would still join in `ν`, has hired a loser. -/
theorem hired_loser (wants : M.EmployerWants P μ e a) (wanted : M.ApplicantWants P ν a e) :
    ∃ c, ν c = some e ∧ M.Loser P μ ν c := by
  obtain ⟨full, better⟩ := hν.employer_content allowed wanted wants.2.1
  suffices ¬ ∀ c, ν c = some e → μ c = some e by
    obtain ⟨c, hired, new⟩ : ∃ c, ν c = some e ∧ μ c ≠ some e := by simpa using this
    exact ⟨c, hired, loser_of_gain allowed hμ hν hired (wants.mono allowed (better c hired) new)⟩
  intro kept
  have subset : ∀ c ∈ M.partners ν e, c ∈ M.partners μ e := by
    simpa only [hμ.1.mem_partners, hν.1.mem_partners]
  unfold Full at full
  obtain free | ⟨b, hb, worse⟩ := wants.2.2
  · have := length_le_of_subset nodup_partners subset
    omega
  · have := length_lt_of_subset nodup_partners subset (hμ.1.mem_partners.2 hb)
      fun h => worse.asymm (better b (hν.1.mem_partners.1 h))
    have := hμ.1.2 e
    omega

theorem Loser.next (nodup : everyone.Nodup) (finite : ∀ a, a ∈ everyone) (loser : M.Loser P μ ν a) :
    ∃ e b, M.Loser P μ ν b ∧ μ b = some e ∧ M.Full μ e ∧ M.EmployerWants P μ e a ∧
      e ∈ (M.applicant a).listed ∧ (∀ c, μ c = some e → ¬ Prefers (P.employer e) b c) ∧
      ∀ f, M.EmployerWants P μ f a → ¬ Prefers (P.applicant a) f e := by
  obtain ⟨replaces, gives_up⟩ := losers_balance allowed hμ hν nodup finite
  obtain ⟨c, lc, same⟩ := replaces a loser
  have ⟨g, hg, _⟩ := lc
  have hired : ν a = some g := same ▸ hg
  have g_wants := lc.newcomer_wanted allowed hμ hν hg hired fun h => loser.moves h hired
  obtain ⟨e, ranked, wants, best⟩ := exists_best (P.applicant a) (M.EmployerWants P μ · a)
    ⟨g, (allowed.2 a).mem.2 (hν.1.1 g a hired).2, g_wants⟩
  have listed := (allowed.2 a).mem.1 ranked
  obtain ⟨d, ld, hd⟩ : ∃ d, M.Loser P μ ν d ∧ μ d = some e := by
    by_cases h : e = g
    · exact ⟨c, lc, h ▸ hg⟩
    have better := (prefers_total ranked h).resolve_right (best g g_wants)
    obtain ⟨x, hx, lx⟩ := hired_loser allowed hμ hν wants ⟨listed, by grind⟩
    exact hx ▸ replaces x lx
  have ranks : ∀ x, μ x = some e → x ∈ P.employer e := fun x h => (allowed.1 e).mem.2 (hμ.1.1 e x h).1
  obtain ⟨b, -, hb, worst⟩ := exists_worst (P.employer e) (μ · = some e) ⟨d, ranks d hd, hd⟩
  obtain ⟨full, losers⟩ := gives_up e d ld hd
  have leaves : ν b ≠ some e := fun h => worst d (ranks d hd) hd ((ld.replaced allowed hμ hν hd).2 b h)
  exact ⟨e, b, losers b hb leaves, hb, full, wants, listed, fun x h => worst x (ranks x h) h, best⟩

end Market

end Matchcert
