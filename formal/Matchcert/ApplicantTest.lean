import Matchcert.Completeness

/-!
# The test for the applicant-optimal matching

The first condition is unchanged, and the second has its sides exchanged: an arc leads from an employer to the
one whose applicant it may take. Both directions go as for employers. An applicant has one partner, so no
cycle passes through her twice, and the test is exact for all priors and any number of seats.
-/

namespace Matchcert.Market

variable {E A : Type} [DecidableEq E] [DecidableEq A]

section Test

variable (M : Market E A) (truth : Profile E A) (Z : Interviews E A) (μ : Matching E A)

/-- Nothing that is known stops `e` from taking `a` away from `f`. -/
structure Poach (e : E) (a : A) (f : E) : Prop where
  pair : M.Open μ e a
  partner : μ a = some f
  full : M.Full μ e
  may_gain : ¬ M.ApplicantKnows truth Z a f e
  no_better_offer : ∀ b, M.Open μ e b → M.EmployerKnows truth Z e b a →
    ∃ g, μ b = some g ∧ ¬ M.ApplicantKnows truth Z b e g

def LiveEmployerArc (e f : E) : Prop := ∃ a, M.Poach truth Z μ e a f

def PassesApplicantTest : Prop :=
  M.Feasible μ ∧ M.NoPairCanBlock truth Z μ ∧ Acyclic (M.LiveEmployerArc truth Z μ)

end Test

variable {M : Market E A} {T P : Profile E A} {Z : Interviews E A} {μ ν : Matching E A}
variable {employers : List E} {applicants : List A}

theorem PassesApplicantTest.certificate (all_employers : ∀ e, e ∈ employers) (nodup : applicants.Nodup)
    (all_applicants : ∀ a, a ∈ applicants) (passes : M.PassesApplicantTest T Z μ) :
    M.ApplicantCertificate T Z μ := by
  intro P agrees
  have allowed := agrees.1
  have hμ := passes.2.1.stable passes.1 agrees
  refine ⟨hμ, fun ν hν e a hired wants => ?_⟩
  refine passes.2.2.no_endless_walk employers (fun e => ∃ a, ν a = some e ∧ M.ApplicantWants P μ a e)
    (fun e _ => all_employers e) ?_ e ⟨a, hired, wants⟩
  intro e ⟨a, hired, wants⟩
  obtain ⟨b, ranked, keen, best⟩ := exists_best (P.employer e) (M.ApplicantWants P μ · e)
    ⟨a, (allowed.1 e).mem.2 (hν.1.1 e a hired).1, wants⟩
  have listed := (allowed.1 e).mem.1 ranked
  -- The best applicant who wants `e` does better in `ν`, so she would be a loser on the way back to `μ`.
  have gains : M.Loser P ν μ b := by
    by_cases hb : ν b = some e
    · exact ⟨e, hb, keen⟩
    have better := (prefers_total ranked (y := a) (by grind)).resolve_right (best a wants)
    obtain ⟨f, hf, higher⟩ := hν.applicant_content allowed ⟨hb, listed, .inr ⟨a, hired, better⟩⟩ keen.1
    exact ⟨f, hf, (hν.1.1 f b hf).2, fun g hg => higher.trans (keen.2 g hg)⟩
  obtain ⟨c, ⟨f, hf, next⟩, same⟩ := (losers_balance allowed hν hμ nodup all_applicants).1 b gains
  have partner : μ b = some f := same ▸ hf
  refine ⟨f, ⟨b, ⟨⟨listed, keen.1⟩, fun h => (keen.2 e h).irrefl⟩, partner,
    (hμ.employer_content allowed keen listed).1, fun h => (agrees.applicant h).asymm (keen.2 f partner), ?_⟩,
    c, hf, next⟩
  refine fun d pair known => Classical.byContradiction fun sure =>
    best d ⟨pair.1.2, fun g hg => agrees.applicant (by grind)⟩ (agrees.employer known)

/-- `ν` is `μ` after each employer on the cycle has taken its `pick` from the next. -/
structure Exchange (cycle : Chordless (M.LiveEmployerArc T Z μ)) (pick : E → A) (ν : Matching E A) : Prop where
  poach : ∀ e, cycle.on e → M.Poach T Z μ e (pick e) (cycle.next e)
  moved : ∀ e, cycle.on e → ν (pick e) = some e
  others : ∀ a, ν a = μ a ∨ ∃ e, cycle.on e ∧ a = pick e

variable {cycle : Chordless (M.LiveEmployerArc T Z μ)} {pick : E → A} {e : E} {a : A}

theorem exists_exchange (cycle : Chordless (M.LiveEmployerArc T Z μ)) : ∃ pick ν, Exchange cycle pick ν := by
  classical
  have arc := fun e on => (cycle.arc_iff e _ on (cycle.closed e on)).2 rfl
  obtain ⟨e, on⟩ := cycle.nonempty
  obtain ⟨anyone, -⟩ := arc e on
  obtain ⟨pick, poach⟩ := Classical.axiomOfChoice
    (r := fun e a => cycle.on e → M.Poach T Z μ e a (cycle.next e))
    fun e => if on : cycle.on e then (arc e on).imp fun _ h _ => h else ⟨anyone, (on · |>.elim)⟩
  refine ⟨pick, fun a => if ∃ e, cycle.on e ∧ a = pick e then (μ a).map cycle.prev else μ a, poach,
    fun e on => ?_, fun a => ?_⟩
  · rw [if_pos ⟨e, on, rfl⟩, (poach e on).partner, Option.map_some, (cycle.inverse _ _).1 rfl]
  · exact Classical.or_iff_not_imp_right.2 (if_neg ·)

theorem Exchange.acceptable (exchange : Exchange cycle pick ν) (feasible : M.Feasible μ)
    (hired : ν a = some e) : M.Acceptable e a := by
  obtain same | ⟨f, on, rfl⟩ := exchange.others a
  · exact feasible.1 e a (same ▸ hired)
  · exact Option.some.inj ((exchange.moved f on).symm.trans hired) ▸ (exchange.poach f on).pair.1

theorem Exchange.length (exchange : Exchange cycle pick ν) (feasible : M.Feasible μ) :
    (M.partners ν e).length = (M.partners μ e).length := by
  have mem : ∀ a, a ∈ M.partners ν e ↔ ν a = some e := fun a => by
    simpa [partners] using fun h => (exchange.acceptable feasible h).1
  have picked := fun f on => And.intro (exchange.moved f on) (exchange.poach f on).partner
  by_cases on : cycle.on e
  · have back : cycle.next (cycle.prev e) = e := (cycle.inverse _ _).2 rfl
    have on' : cycle.on (cycle.prev e) := by have := cycle.fixed (cycle.prev e); grind
    have leaves := picked _ on'
    have comes := picked _ on
    have new := (exchange.poach _ on).pair.2
    have gone := (exchange.poach _ on').pair.2
    have : (pick (cycle.prev e) :: M.partners ν e).Perm (pick e :: M.partners μ e) := by
      refine (List.perm_ext_iff_of_nodup (List.nodup_cons.2 ⟨by grind, nodup_partners⟩)
        (List.nodup_cons.2 ⟨mt feasible.mem_partners.1 new, nodup_partners⟩)).2 fun a => ?_
      simp only [List.mem_cons, mem, feasible.mem_partners]
      obtain same | ⟨f, hf, rfl⟩ := exchange.others a
      · grind
      · have := picked f hf
        have := (cycle.inverse f e).1
        grind
    simpa using this.length_eq
  · refine ((List.perm_ext_iff_of_nodup nodup_partners nodup_partners).2 fun a => ?_).length_eq
    simp only [mem, feasible.mem_partners]
    have := exchange.others a
    have := cycle.closed
    grind

theorem Exchange.not_certificate (exchange : Exchange cycle pick ν) (allowed : M.Allows T) :
    ¬ M.ApplicantCertificate T Z μ := by
  intro certificate
  have feasible := (certificate T allowed.agrees).1.1
  obtain ⟨P, agrees, employers, applicants⟩ :=
    exists_favouring allowed Z (fun e a => ν a = some e) fun _ _ => exchange.acceptable feasible
  obtain ⟨stable, optimal⟩ := certificate P agrees
  have gains : ∀ e, cycle.on e → M.ApplicantWants P μ (pick e) e := fun e on => by
    have ⟨pair, partner, _, may_gain, _⟩ := exchange.poach e on
    have moved := exchange.moved e on
    have apart := pair.2
    refine ⟨pair.1.2, fun f hf => (prefers_total ((agrees.1.2 _).mem.2 pair.1.2) (by grind)).resolve_right ?_⟩
    have := applicants _ f e moved
    grind
  obtain ⟨e, on⟩ := cycle.nonempty
  refine optimal ν ⟨⟨fun _ _ => exchange.acceptable feasible,
    fun e => exchange.length feasible ▸ feasible.2 e⟩, ?_⟩ e _ (exchange.moved e on) (gains e on)
  intro e a ⟨⟨apart, listed, wants⟩, wanted⟩
  have keen : M.ApplicantWants P μ a e := ⟨wanted.1, fun f hf => by
    obtain same | ⟨g, on, rfl⟩ := exchange.others a
    · exact wanted.2 f (same ▸ hf)
    · exact (wanted.2 g (exchange.moved g on)).trans ((gains g on).2 f hf)⟩
  have pair : M.Open μ e a := ⟨⟨listed, keen.1⟩, fun h => (keen.2 e h).irrefl⟩
  obtain ⟨full, content⟩ := stable.employer_content agrees.1 keen listed
  obtain ⟨b, hb, better⟩ := wants.resolve_left (exchange.length feasible ▸ Nat.not_lt.2 full)
  obtain ⟨c, hc, known⟩ := (employers e a b hb better).resolve_left apart
  obtain same | ⟨f, on, rfl⟩ := exchange.others c
  · exact (agrees.employer known).asymm (content c (same ▸ hc))
  obtain rfl : f = e := Option.some.inj ((exchange.moved f on).symm.trans hc)
  have poach := exchange.poach f on
  obtain ⟨g, hg, unsure⟩ := poach.no_better_offer a pair known
  obtain same | ⟨h, on', rfl⟩ := exchange.others a
  · have := applicants a f g (same ▸ hg) (keen.2 g hg)
    grind
  have partner := (exchange.poach h on').partner
  have chord : M.Poach T Z μ f (pick h) (cycle.next h) :=
    ⟨pair, partner, full, fun k => (agrees.applicant k).asymm (keen.2 _ partner),
      fun d pair k => poach.no_better_offer d pair (k.trans (allowed.1 f) known)⟩
  have same := (cycle.arc_iff _ _ on (cycle.closed h on')).1 ⟨_, chord⟩
  exact apart (cycle.injective same ▸ exchange.moved h on')

/-- The test accepts exactly the certificates. The two lists hold all agents, who are finitely many. -/
theorem applicantCertificate_iff_passesTest (distinct_employers : employers.Nodup)
    (all_employers : ∀ e, e ∈ employers) (distinct_applicants : applicants.Nodup)
    (all_applicants : ∀ a, a ∈ applicants) (allowed : M.Allows T) :
    M.ApplicantCertificate T Z μ ↔ M.PassesApplicantTest T Z μ := by
  refine ⟨fun certificate => ⟨(certificate T allowed.agrees).1.1,
    noPairCanBlock_of_stable allowed fun P h => (certificate P h).1, fun _ cycle => ?_⟩,
    PassesApplicantTest.certificate all_employers distinct_applicants all_applicants⟩
  obtain ⟨cycle⟩ := exists_chordless employers distinct_employers all_employers cycle
  obtain ⟨pick, ν, exchange⟩ := exists_exchange cycle
  exact exchange.not_certificate allowed certificate

end Matchcert.Market
