import Matchcert.Chordless
import Matchcert.Soundness

/-!
# Every certificate passes the test

Both conditions are shown by a counterexample of one shape: each agent ranks some chosen candidates as high
as its knowledge lets it. For an open pair that fails the first condition, the two choose each other, and
block. For a cycle of live arcs, take one without chords and move its applicants along it. Everyone chooses
their partners after the move. A pair that blocked the new matching would block the old one, or kill an arc,
or be a chord. The cycle must pass through no employer twice, which is why several seats need tiers.
-/

namespace Matchcert.Market

variable {E A : Type} [DecidableEq E] [DecidableEq A]
variable {M : Market E A} {T P : Profile E A} {Z : Interviews E A} {μ : Matching E A} {everyone : List A}

/-- The restriction under which the test is exact: an employer with several seats has tiers. -/
def Testable (M : Market E A) : Prop := ∀ e, M.seats e ≤ 1 ∨ ∃ tier, (M.employer e).HasTiers tier

/-- The profile in which the pairs `S` rank each other as high as they can. -/
theorem exists_favouring (allowed : M.Allows T) (Z : Interviews E A) (S : E → A → Prop)
    (acceptable : ∀ e a, S e a → M.Acceptable e a) : ∃ P, M.Agrees T Z P ∧
    (∀ e a b, S e b → Prefers (P.employer e) a b → S e a ∨ ∃ c, S e c ∧ M.EmployerKnows T Z e a c) ∧
    ∀ a e f, S f a → Prefers (P.applicant a) e f → S e a ∨ ∃ g, S g a ∧ M.ApplicantKnows T Z a e g := by
  obtain ⟨P, agrees, employers, applicants⟩ := exists_agrees (M := M) (T := T) (Z := Z)
    (fun e => Prior.exists_favouring (allowed.1 e) _ (S e))
    (fun a => Prior.exists_favouring (allowed.2 a) _ (S · a))
  exact ⟨P, agrees, fun e a b h => employers e a b h (acceptable e b h).1,
    fun a e f h => applicants a e f h (acceptable f a h).2⟩

theorem noPairCanBlock_of_stable (allowed : M.Allows T) (stable : ∀ P, M.Agrees T Z P → M.Stable P μ) :
    M.NoPairCanBlock T Z μ := by
  intro e a pair
  obtain ⟨P, agrees, employers, applicants⟩ :=
    exists_favouring allowed Z (fun f b => f = e ∧ b = a) (by grind [Open])
  have apart := pair.2
  by_cases wanted : M.ApplicantWants P μ a e
  · obtain ⟨full, better⟩ := (stable P agrees).employer_content agrees.1 wanted pair.1.1
    exact .inl ⟨full, fun b hb => by have := employers e b a ⟨rfl, rfl⟩ (better b hb); grind⟩
  · obtain ⟨f, hf, better⟩ := prefers_employer agrees.1 pair.1.2 apart wanted
    exact .inr ⟨f, hf, by have := applicants a f e ⟨rfl, rfl⟩ better; grind⟩

section Cycle

variable (cycle : Chordless (M.LiveArc T Z μ)) {e : E} {a b : A}

/-- The matching after each applicant on the cycle has taken the seat of the next. -/
def rotated : Matching E A := fun a => μ (cycle.next a)

theorem move_of_on (on : cycle.on a) (hired : rotated cycle a = some e) : M.Move T Z μ a e (cycle.next a) := by
  obtain ⟨f, move⟩ := (cycle.arc_iff a _ on (cycle.closed a on)).2 rfl
  obtain rfl : f = e := Option.some.inj (move.partner.symm.trans hired)
  exact move

theorem rotated_of_off (off : ¬ cycle.on a) : rotated cycle a = μ a := congrArg μ (cycle.fixed a off)

theorem rotated_acceptable (feasible : M.Feasible μ) (hired : rotated cycle a = some e) :
    M.Acceptable e a :=
  Classical.byCases (fun on => (move_of_on cycle on hired).pair.1)
    fun off => feasible.1 e a (rotated_of_off cycle off ▸ hired)

theorem rotated_length (feasible : M.Feasible μ) :
    (M.partners (rotated cycle) e).length = (M.partners μ e).length := by
  have mem : ∀ a, a ∈ M.partners (rotated cycle) e ↔ rotated cycle a = some e := fun a => by
    simpa [partners] using fun h => (rotated_acceptable cycle feasible h).1
  have inverse := cycle.inverse
  rw [← List.length_map cycle.next]
  refine ((List.perm_ext_iff_of_nodup (List.pairwise_map.2 (nodup_partners.imp (mt cycle.injective)))
    nodup_partners).2 fun b => ?_).length_eq
  simp only [List.mem_map, mem, feasible.mem_partners, rotated]
  exact ⟨by grind, fun h => ⟨cycle.prev b, by grind⟩⟩

/-- If the cycle passed through an employer twice, one of the two crossed moves would be a chord. -/
theorem passes_once (testable : M.Testable) (allowed : M.Allows T) (feasible : M.Feasible μ)
    (ha : cycle.on a) (hb : cycle.on b) (ea : rotated cycle a = some e) (eb : rotated cycle b = some e) :
    a = b := by
  have ma := move_of_on cycle ha ea
  have mb := move_of_on cycle hb eb
  suffices cycle.next a = cycle.next b from cycle.injective this
  refine Decidable.byContradiction fun ne => ?_
  obtain single | ⟨tier, tiers⟩ := testable e
  · have := length_le_of_subset (l := [cycle.next a, cycle.next b]) (m := M.partners μ e) (by simpa)
      (by simp [feasible.mem_partners, ma.partner, mb.partner])
    have := feasible.2 e
    grind
  · have crossed : ∀ {a b}, cycle.on a → cycle.on b → M.Move T Z μ a e (cycle.next a) →
        M.Move T Z μ b e (cycle.next b) → cycle.next b ≠ cycle.next a →
        M.EmployerKnows T Z e (cycle.next b) a := fun ha hb ma mb ne =>
      Classical.byContradiction fun unknown => ne ((cycle.arc_iff _ _ ha (cycle.closed _ hb)).1
        ⟨e, { ma with partner := mb.partner, may_gain := unknown, may_be_last := mb.may_be_last }⟩)
    exact (tiers.knows_across (allowed.1 e) (crossed ha hb ma mb (Ne.symm ne)) (crossed hb ha mb ma ne)).elim
      mb.may_gain ma.may_gain

/-- No applicant on the cycle has a better offer from an employer that is sure to want her after the move. -/
theorem no_offer_after (allowed : M.Allows T) (on : cycle.on a) {f : E} (hired : rotated cycle a = some f)
    (pair : M.Open μ e a) (known : M.ApplicantKnows T Z a e f) :
    M.Full μ e ∧ ∀ c, rotated cycle c = some e → ¬ M.EmployerKnows T Z e a c := by
  have move := move_of_on cycle on hired
  have unsure := move.no_better_offer e pair known
  simp only [SureToWant, not_or, Classical.not_not] at unsure
  refine ⟨unsure.1, fun c hc better => ?_⟩
  by_cases on' : cycle.on c
  · have other := move_of_on cycle on' hc
    have chord : M.Move T Z μ a e (cycle.next c) := { other with
      pair, employed := move.employed
      may_gain := fun h => other.may_gain (h.trans (allowed.1 e) better)
      no_better_offer := fun g pair h => move.no_better_offer g pair (h.trans (allowed.2 a) known) }
    have same := (cycle.arc_iff _ _ on (cycle.closed c on')).1 ⟨e, chord⟩
    obtain rfl : e = f := by grind [rotated]
    exact (known.true (allowed.2 a)).irrefl
  · exact unsure.2 ⟨c, rotated_of_off cycle on' ▸ hc, better⟩

theorem not_certificate_of_cycle (cycle : Chordless (M.LiveArc T Z μ)) (testable : M.Testable)
    (allowed : M.Allows T) : ¬ M.Certificate T Z μ := by
  intro certificate
  have feasible := (certificate T allowed.agrees).1.1
  obtain ⟨P, agrees, employers, applicants⟩ := exists_favouring allowed Z
    (fun e a => rotated cycle a = some e) fun _ _ => rotated_acceptable cycle feasible
  obtain ⟨stable, optimal⟩ := certificate P agrees
  -- The one who is let go is known to beat nobody whom her employer has after the move.
  have dismissed : ∀ {a e c}, cycle.on a → rotated cycle a = some e → rotated cycle c = some e →
      ¬ M.EmployerKnows T Z e (cycle.next a) c := fun {a e c} on ea ec =>
    Classical.byCases
      (fun on' => passes_once cycle testable allowed feasible on on' ea ec ▸ (move_of_on cycle on ea).may_gain)
      fun off => (move_of_on cycle on ea).may_be_last c (rotated_of_off cycle off ▸ ec)
  have gains : ∀ {a e}, cycle.on a → rotated cycle a = some e → Prefers (P.employer e) a (cycle.next a) := by
    intro a e on ea
    have move := move_of_on cycle on ea
    refine (prefers_total ((agrees.1.1 e).mem.2 move.pair.1.1)
      fun h => move.pair.2 (h ▸ move.partner)).resolve_right fun worse => ?_
    obtain stays | ⟨c, ec, known⟩ := employers e _ a ea worse
    · exact (move_of_on cycle (cycle.closed a on) stays).pair.2 move.partner
    · exact dismissed on ea ec known
  have ⟨a, on⟩ := cycle.nonempty
  have moves : ∀ a, cycle.on a → ∃ e, rotated cycle a = some e := fun a on =>
    ((cycle.arc_iff a _ on (cycle.closed a on)).2 rfl).imp fun _ move => move.partner
  obtain ⟨e, hired⟩ := moves a on
  have move := move_of_on cycle on hired
  refine optimal (rotated cycle) ⟨⟨fun _ _ => rotated_acceptable cycle feasible,
    fun e => rotated_length cycle feasible ▸ feasible.2 e⟩, ?_⟩ e a hired
    ⟨move.pair.2, move.pair.1.1, .inr ⟨_, move.partner, gains on hired⟩⟩
  intro e a ⟨⟨apart, listed, wants⟩, wanted⟩
  rw [rotated_length cycle feasible] at wants
  replace wants : (M.partners μ e).length < M.seats e ∨
      ∃ c, rotated cycle c = some e ∧ M.EmployerKnows T Z e a c :=
    wants.imp_right fun ⟨b, hb, better⟩ => (employers e a b hb better).resolve_left apart
  by_cases on : cycle.on a
  · by_cases former : μ a = some e
    · have back : cycle.next (cycle.prev a) = a := (cycle.inverse _ _).2 rfl
      have on' : cycle.on (cycle.prev a) := by have := cycle.fixed (cycle.prev a); grind
      have hired : rotated cycle (cycle.prev a) = some e := by rwa [rotated, back]
      obtain ⟨c, ec, known⟩ := wants.resolve_left (Nat.not_lt.2 (move_of_on cycle on' hired).full)
      exact dismissed on' hired ec (back.symm ▸ known)
    · obtain ⟨f, hired⟩ := moves a on
      obtain ⟨g, hired', known⟩ := (applicants a e f hired (wanted.2 f hired)).resolve_left apart
      obtain ⟨full, unsure⟩ := no_offer_after cycle allowed on hired' ⟨⟨listed, wanted.1⟩, former⟩ known
      obtain ⟨c, ec, known⟩ := wants.resolve_left (Nat.not_lt.2 full)
      exact unsure c ec known
  · have same := rotated_of_off cycle on
    refine stable.2 e a ⟨⟨same ▸ apart, listed, wants.imp_right fun ⟨c, ec, known⟩ => ⟨_, ec, ?_⟩⟩,
      wanted.1, same ▸ wanted.2⟩
    exact Classical.byCases (fun on => (agrees.employer known).trans (gains on ec))
      fun off => (cycle.fixed c off).symm ▸ agrees.employer known

end Cycle

/-- The test accepts exactly the certificates. `everyone` lists the applicants, who are finitely many. -/
theorem certificate_iff_passesTest (nodup : everyone.Nodup) (finite : ∀ a, a ∈ everyone)
    (testable : M.Testable) (allowed : M.Allows T) : M.Certificate T Z μ ↔ M.PassesTest T Z μ := by
  refine ⟨fun certificate => ⟨(certificate T allowed.agrees).1.1,
    noPairCanBlock_of_stable allowed fun P h => (certificate P h).1, fun _ cycle => ?_⟩,
    PassesTest.certificate nodup finite⟩
  obtain ⟨cycle⟩ := exists_chordless everyone nodup finite cycle
  exact not_certificate_of_cycle cycle testable allowed certificate

end Matchcert.Market
