import Matchcert.Completeness

/-!
# Theorem 5.2: the interviews that diligence forces

Each employer has one seat, all priors are tiers, and the applicants agree on the tier of each employer. Then
the diligent certificates are exactly the sets that contain the pairs `Forced`.

A forced pair that has not met could block, since neither side's tiers rule it out. Once all have met, no pair
can block. A live arc never leads to the partner of a better tier of employers, so a cycle of them stays in
one tier. There every comparison that matters has been revealed, and the cycle would still be live after all
interviews, when the matching is certain to be optimal.
-/

namespace Matchcert.Market

open Relation

variable {E A : Type} [DecidableEq E] [DecidableEq A]
variable {M : Market E A} {T : Profile E A} {Z : Interviews E A} {μ : Matching E A} {e : E} {a b : A}

/-- The setting of Section 5, except that applicants may differ in whom they list. -/
structure SharedTiers (M : Market E A) where
  /-- The tier of an applicant at an employer. -/
  tier : E → A → Nat
  /-- The tier of an employer at every applicant. -/
  rank : E → Nat
  one_seat : ∀ e, M.seats e = 1
  employer : ∀ e, (M.employer e).HasTiers (tier e)
  applicant : ∀ a, (M.applicant a).HasTiers rank

namespace SharedTiers

variable (shared : M.SharedTiers)

/-- The two list each other, and neither has a partner in a better tier than the other's. -/
def Forced (μ : Matching E A) (e : E) (a : A) : Prop :=
  M.Acceptable e a ∧ (∀ b, μ b = some e → shared.tier e a ≤ shared.tier e b) ∧
    ∀ f, μ a = some f → shared.rank e ≤ shared.rank f

omit [DecidableEq A] in
theorem only_partner (shared : M.SharedTiers) (feasible : M.Feasible μ) (ha : μ a = some e)
    (hb : μ b = some e) : a = b := by
  refine Classical.byContradiction fun ne => ?_
  have := length_le_of_subset (l := [a, b]) (m := M.partners μ e) (by simpa)
    (by simp [feasible.mem_partners, ha, hb])
  have := shared.one_seat e ▸ feasible.2 e
  grind

omit [DecidableEq A] in
theorem full_iff (shared : M.SharedTiers) (feasible : M.Feasible μ) : M.Full μ e ↔ ∃ b, μ b = some e := by
  simp only [Full, shared.one_seat, ← feasible.mem_partners]
  exact List.length_pos_iff_exists_mem

omit [DecidableEq A] in
theorem forced_of_matched (feasible : M.Feasible μ) (h : μ a = some e) : shared.Forced μ e a :=
  ⟨feasible.1 e a h, fun _ hb => shared.only_partner feasible h hb ▸ Nat.le_refl _, by grind⟩

theorem mem_of_forced (allowed : M.Allows T) (diligent : M.DiligentCertificate T Z μ)
    (forced : shared.Forced μ e a) : (e, a) ∈ Z := by
  by_cases matched : μ a = some e
  · exact diligent.2 e a matched
  obtain ⟨full, known⟩ | ⟨f, hf, known⟩ :=
    noPairCanBlock_of_stable allowed (fun P h => (diligent.1 P h).1) e a ⟨forced.1, matched⟩
  · obtain ⟨b, hb⟩ := (shared.full_iff (diligent.1 T allowed.agrees).1.1).1 full
    have := ((shared.employer e).knows_iff (allowed.1 e)).1 (known b hb)
    have := forced.2.1 b hb
    grind
  · have := ((shared.applicant a).knows_iff (allowed.2 a)).1 known
    have := forced.2.2 f hf
    grind

section Enough

variable (allowed : M.Allows T) (stable : M.Stable T μ) (held : ∀ e a, shared.Forced μ e a → (e, a) ∈ Z)
include allowed stable held

theorem noPairCanBlock : M.NoPairCanBlock T Z μ := by
  intro e a pair
  have met := fun e a h => held e a (shared.forced_of_matched stable.1 h)
  by_cases forced : shared.Forced μ e a
  · have := held e a forced
    by_cases wanted : M.ApplicantWants T μ a e
    · obtain ⟨full, better⟩ := stable.employer_content allowed wanted pair.1.1
      exact .inl ⟨full, fun b hb => Prior.knows_of_met (by simp [met, hb]) (by simpa) pair.1.1 (better b hb)⟩
    · obtain ⟨f, hf, better⟩ := prefers_employer allowed pair.1.2 pair.2 wanted
      exact .inr ⟨f, hf, Prior.knows_of_met (by simp [met, hf]) (by simpa) pair.1.2 better⟩
  by_cases h : ∃ b, μ b = some e ∧ shared.tier e b < shared.tier e a
  · obtain ⟨b, hb, better⟩ := h
    exact .inl ⟨(shared.full_iff stable.1).2 ⟨b, hb⟩, fun c hc => shared.only_partner stable.1 hb hc ▸
      .inl ((shared.employer e b a).2 ⟨(stable.1.1 e b hb).1, pair.1.1, better⟩)⟩
  · obtain ⟨f, hf, better⟩ : ∃ f, μ a = some f ∧ shared.rank f < shared.rank e := by grind [Forced, Open]
    exact .inr ⟨f, hf, .inl ((shared.applicant a f e).2 ⟨(stable.1.1 f a hf).2, pair.1.2, better⟩)⟩

/-- A live arc never leads to a better tier, and one within a tier survives any further interviews `Y`. -/
theorem live_step (Y : Interviews E A) (live : M.LiveArc T Z μ a b) :
    (μ a).elim 0 shared.rank ≤ (μ b).elim 0 shared.rank ∧
    ((μ a).elim 0 shared.rank = (μ b).elim 0 shared.rank → M.LiveArc T Y μ a b) := by
  obtain ⟨e, move⟩ := live
  obtain ⟨f, hf, known⟩ := (shared.noPairCanBlock allowed stable held e a move.pair).resolve_left
    fun h => move.may_gain (h.2 b move.partner)
  have tier_le : ∀ {g c d}, Prefers (T.employer g) c d → d ∈ (M.employer g).listed →
      shared.tier g c ≤ shared.tier g d := fun {g c d} h listed => Nat.le_of_not_lt fun lt =>
    h.asymm ((allowed.1 g).2 _ _ ((shared.employer g d c).2 ⟨listed, (allowed.1 g).mem.1 h.mem, lt⟩))
  have rank_le : ∀ {Y g}, M.ApplicantKnows T Y a g e → shared.rank g ≤ shared.rank e := fun h => by
    have := ((shared.applicant a).knows_iff (allowed.2 a)).1 h
    omega
  simp only [hf, move.partner, Option.elim]
  refine ⟨rank_le known, fun same => ?_⟩
  have met := fun e a h => held e a (shared.forced_of_matched stable.1 h)
  have met_e : (e, a) ∈ Z := held e a ⟨move.pair.1, fun c hc => Nat.le_of_not_lt fun lt =>
    move.may_gain (shared.only_partner stable.1 hc move.partner ▸
      .inl ((shared.employer e c a).2 ⟨(stable.1.1 e c hc).1, move.pair.1.1, lt⟩)), by grind⟩
  refine ⟨e, { move with may_gain := fun h => ?_, may_be_last := fun c hc h => ?_, no_better_offer := ?_ }⟩
  · exact move.may_gain (Prior.knows_of_met (by simp [met, move.partner]) (by simpa) move.pair.1.1
      (h.true (allowed.1 e)))
  · exact (shared.only_partner stable.1 hc move.partner ▸ h.true (allowed.1 e)).irrefl
  intro g pair better sure
  have wants : ∀ c, μ c = some g → Prefers (T.employer g) a c := fun c hc => by
    obtain ⟨d, hd, h⟩ := sure.resolve_left (not_not_intro ((shared.full_iff stable.1).2 ⟨c, hc⟩))
    exact shared.only_partner stable.1 hd hc ▸ h.true (allowed.1 g)
  have met_g : (g, a) ∈ Z := held g a ⟨pair.1, fun c hc => tier_le (wants c hc) (stable.1.1 g c hc).1,
    by have := rank_le better; grind⟩
  exact move.no_better_offer g pair
    (Prior.knows_of_met (by simpa) (by simpa) move.pair.1.2 (better.true (allowed.2 a)))
    (sure.imp_right fun ⟨c, hc, _⟩ =>
      ⟨c, hc, Prior.knows_of_met (by simpa) (by simp [met, hc]) (stable.1.1 g c hc).1 (wants c hc)⟩)

end Enough

/-- The core of Theorem 5.2. `employers` and `applicants` list the agents, who are finitely many. -/
theorem diligentCertificate_iff {employers : List E} {applicants : List A}
    (all_employers : ∀ e, e ∈ employers) (nodup : applicants.Nodup) (all_applicants : ∀ a, a ∈ applicants)
    (allowed : M.Allows T) (optimal : M.EmployerOptimal T μ) :
    M.DiligentCertificate T Z μ ↔ ∀ e a, shared.Forced μ e a → (e, a) ∈ Z := by
  refine ⟨fun h _ _ => shared.mem_of_forced allowed h, fun held => ?_⟩
  have stable := optimal.1
  refine ⟨PassesTest.certificate nodup all_applicants
    ⟨stable.1, shared.noPairCanBlock allowed stable held, ?_⟩,
    fun e a h => held e a (shared.forced_of_matched stable.1 h)⟩
  obtain ⟨Y, all⟩ : ∃ Y : Interviews E A, ∀ z, z ∈ Y :=
    ⟨employers.flatMap fun e => applicants.map (e, ·), by simp [all_employers, all_applicants]⟩
  have certain : M.Certificate T Y μ := fun P agrees => by
    have reveals_all : ∀ Q : Profile E A, Q.revealed Y = Q := fun Q => by
      simp [Profile.revealed, all, List.filter_eq_self.2]
    have same : P = T := by simpa only [reveals_all] using agrees.2
    exact same ▸ optimal
  have acyclic := ((certificate_iff_passesTest nodup all_applicants
    (fun e => .inr ⟨_, shared.employer e⟩) allowed).1 certain).2.2
  exact acyclic.of_level (fun a => (μ a).elim 0 shared.rank) fun _ _ => shared.live_step allowed stable held Y

end SharedTiers

end Matchcert.Market
