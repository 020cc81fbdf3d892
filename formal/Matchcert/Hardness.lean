import Matchcert.Chordless
import Matchcert.Reduction

/-!
# Theorem 4.4, plain and diligent

Only the matching of namesakes can be certified, and each of its certificates has two properties.

* At each vertex, e'_i meets a_i and one of the two meets its partner. Otherwise they may be each other's
  first choice, and block.
* The arcs i → j without an interview e_i:a_j form no cycle. Otherwise each employer on the cycle may like
  the next applicant best, and the exchange is stable.

They are enough if every a_i meets e_i. An employer that gains in a stable matching displaces some e_j, which
must gain too, and this walk along uninterviewed arcs never ends. Counting the interviews gives both theorems.
-/

namespace Matchcert.Digraph

open Agent Market

variable {n : Nat} {G : Digraph n} {T P : Profile (Agent n) (Agent n)}
variable {Z : Interviews (Agent n) (Agent n)} {μ ν : Matching (Agent n) (Agent n)} {i j : Fin n}

section Lists

variable {x y e : Agent n}

@[simp] theorem seats_eq : G.market.seats e = 1 := rfl

theorem main_employer_lists :
    x ∈ (G.market.employer (main i)).listed ↔ x = main i ∨ ∃ j, x = main j ∧ (i, j) ∈ G.arcs := by
  cases x <;> simp [market, Prior.ofTiers]

theorem prime_employer_lists : x ∈ (G.market.employer (prime i)).listed ↔ x = prime i ∨ x = main i := by
  simp [market, Prior.ofTiers]

theorem acceptable_of_listed (h : x ∈ (G.market.employer e).listed) : G.market.Acceptable e x := by
  refine ⟨h, ?_⟩
  cases e <;> cases x <;> simp [market, Prior.ofTiers] at h ⊢ <;> grind

theorem lists_namesake : e ∈ (G.market.employer e).listed := by
  cases e <;> simp [market, Prior.ofTiers]

theorem employer_not_above : ¬ (G.market.employer e).above x y := by
  cases e <;> simp [market, Prior.ofTiers]

theorem above_of_arc (h : (i, j) ∈ G.arcs) : (G.market.applicant (main j)).above (main j) (main i) := by
  have : i ≠ j := by grind [G.loopless]
  simp [market, Prior.ofTiers, h, this]

theorem not_above_prime : ¬ (G.market.applicant (main i)).above x (prime i) := by
  simp [market, Prior.ofTiers]

end Lists

/-- A matching that pairs everyone off along the lists fills every seat. -/
theorem partners_length {hire : Agent n → Agent n} (paired : ∀ e a, ν a = some e ↔ a = hire e)
    (listed : ∀ e, hire e ∈ (G.market.employer e).listed) (e : Agent n) :
    (G.market.partners ν e).length = 1 := by
  have := (G.market.employer e).nodup.count (a := hire e)
  simp only [listed, if_true, List.count_eq_length_filter] at this
  simpa only [partners, paired] using! this

theorem feasible_of_paired {hire : Agent n → Agent n} (paired : ∀ e a, ν a = some e ↔ a = hire e)
    (listed : ∀ e, hire e ∈ (G.market.employer e).listed) : G.market.Feasible ν :=
  ⟨fun e a h => acceptable_of_listed (by grind), fun e => by simp [partners_length paired listed]⟩

/-- `some` is the matching of namesakes. -/
theorem wants_iff {e a : Agent n} : G.market.EmployerWants P some e a ↔
    a ∈ (G.market.employer e).listed ∧ Prefers (P.employer e) a e := by
  have := partners_length (G := G) (ν := some) (hire := id) (by simp) (fun _ => lists_namesake) e
  simp [EmployerWants, this]
  grind [Prefers]

/-- An employer that loses a namesake who would come back has found someone better. -/
theorem gains_of_wanted (stable : G.market.Stable P ν) (allowed : G.market.Allows P) {e : Agent n}
    (wanted : G.market.ApplicantWants P ν e e) : ∃ a, ν a = some e ∧ Prefers (P.employer e) a e := by
  have apart : ν e ≠ some e := fun h => (wanted.2 e h).irrefl
  have content : ¬ G.market.EmployerWants P ν e e := fun h => stable.2 e e ⟨h, wanted⟩
  simp [EmployerWants, apart, lists_namesake] at content
  obtain ⟨a, ha⟩ := List.exists_mem_of_ne_nil _ content.1
  simp [partners] at ha
  have := prefers_total ((allowed.1 e).mem.2 ha.1) (y := e) (by grind)
  grind

theorem eq_namesakes (admits : G.Admits T) (certificate : G.market.Certificate T Z μ) : μ = some := by
  have stable := (certificate T admits.allowed.agrees).1
  refine funext fun a => Decidable.byContradiction fun ne => ?_
  obtain ⟨b, _, hb⟩ := gains_of_wanted stable admits.allowed (e := a)
    ⟨(acceptable_of_listed lists_namesake).2, fun f h => admits.applicant a f (by grind)⟩
  exact (admits.employer a).not_prefers hb

def Settles (Z : Interviews (Agent n) (Agent n)) (i : Fin n) : Prop :=
  (prime i, main i) ∈ Z ∧ ((main i, main i) ∈ Z ∨ (prime i, prime i) ∈ Z)

def Uncut (G : Digraph n) (Z : Interviews (Agent n) (Agent n)) (i j : Fin n) : Prop :=
  (i, j) ∈ G.arcs ∧ (main i, main j) ∉ Z

theorem settles_of_certificate (admits : G.Admits T) (certificate : G.market.Certificate T Z some)
    (i : Fin n) : Settles Z i := by
  refine Classical.byContradiction fun unsettled => ?_
  have listed : main i ∈ (G.market.employer (prime i)).listed := prime_employer_lists.2 (.inr rfl)
  obtain ⟨l, hl, first⟩ := Prior.exists_first (met := fun a => (prime i, a) ∈ Z) (admits.allowed.1 _) listed
    (fun _ => employer_not_above)
    (by have := @Prefers.irrefl _ _ (T.employer (prime i)); grind [prime_employer_lists, Settles])
  obtain ⟨m, hm, first'⟩ := Prior.exists_first (met := fun e => (e, main i) ∈ Z) (admits.allowed.2 _)
    (acceptable_of_listed listed).2 (fun _ => not_above_prime) (by
      intro y hy _ _ better
      have : y ≠ main i := by grind [Settles]
      have : y ≠ prime i := fun h => (h ▸ better).irrefl
      exact better.asymm ((admits.allowed.2 _).2 _ _ ⟨(acceptable_of_listed listed).2, hy, by simp [*]⟩))
  obtain ⟨P, agrees, hP, hP'⟩ := exists_agrees (M := G.market) (T := T) (Z := Z)
    (p := fun e l => e = prime i → First l (main i)) (q := fun a l => a = main i → First l (prime i))
    (fun e => if h : e = prime i then ⟨l, h ▸ hl, fun _ => first⟩
      else ⟨_, ⟨admits.allowed.1 e, rfl⟩, by simp [h]⟩)
    (fun a => if h : a = main i then ⟨m, h ▸ hm, fun _ => first'⟩
      else ⟨_, ⟨admits.allowed.2 a, rfl⟩, by simp [h]⟩)
  exact (certificate P agrees).1.2 (prime i) (main i) ⟨wants_iff.2 ⟨listed, hP _ rfl _ (by simp)⟩,
    (acceptable_of_listed listed).2, fun f h => hP' _ rfl f (by grind)⟩

/-- Applies a map of the vertices to the agents `main i`. -/
def along (f : Fin n → Fin n) : Agent n → Agent n
  | main i => main (f i)
  | prime i => prime i

theorem acyclic_of_certificate (admits : G.Admits T) (certificate : G.market.Certificate T Z some) :
    Acyclic (G.Uncut Z) := by
  intro start cycle
  obtain ⟨on, next, prev, ⟨v, hv⟩, inverse, fixed, closed, arc_iff⟩ :=
    exists_chordless _ (List.nodup_finRange n) List.mem_finRange cycle
  have moved : ∀ i, on i → G.Uncut Z i (next i) := fun i h => (arc_iff _ _ h (closed i h)).2 rfl
  have follows : ∀ i, next i = i ∨ G.Uncut Z i (next i) := fun i =>
    (Classical.em (on i)).symm.imp (fixed i) (moved i)
  replace moved := moved v hv
  clear fixed closed arc_iff
  have paired : ∀ e a, some (along prev a) = some e ↔ a = along next e := by
    intro e a; cases e <;> cases a <;> grind [along]
  have listed : ∀ e, along next e ∈ (G.market.employer e).listed := by
    intro e; cases e <;> grind [along, main_employer_lists, prime_employer_lists, Uncut]
  have unmet : ∀ e, along next e = e ∨ (e, along next e) ∉ Z := by
    intro e; cases e <;> grind [along, Uncut]
  obtain ⟨P, agrees, first, -⟩ := exists_agrees (M := G.market) (T := T) (Z := Z)
    (p := fun e l => First l (along next e)) (q := fun _ _ => True)
    (fun e => Prior.exists_first (admits.allowed.1 e) (listed e) (fun _ => employer_not_above)
      fun y _ _ _ => by have := (admits.employer e).not_prefers (y := y); have := unmet e; grind)
    (fun a => ⟨_, ⟨admits.allowed.2 a, rfl⟩, trivial⟩)
  have stable : G.market.Stable P fun a => some (along prev a) := by
    refine ⟨feasible_of_paired paired listed, fun e a ⟨⟨_, _, wants⟩, _⟩ => ?_⟩
    simp only [partners_length paired listed, paired] at wants
    simp [(first e).not_prefers] at wants
  refine (certificate P agrees).2 _ stable (main v) _ ((paired _ _).2 rfl)
    (wants_iff.2 ⟨listed _, first _ _ ?_⟩)
  grind [along, Uncut, G.loopless]

theorem certificate_of_acyclic (admits : G.Admits T)
    (met : ∀ i, (main i, main i) ∈ Z ∧ (prime i, main i) ∈ Z) (acyclic : Acyclic (G.Uncut Z)) :
    G.market.Certificate T Z some := by
  intro P agrees
  obtain ⟨employers, applicants⟩ := agrees_iff.1 agrees
  have loyal : ∀ e j, main j ∈ (G.market.employer e).listed → e ≠ main j →
      Prefers (P.applicant (main j)) (main j) e := by
    intro e j listed ne
    cases e with
    | main i => exact (applicants _).1.2 _ _ (above_of_arc (by grind [main_employer_lists]))
    | prime i =>
      obtain rfl : j = i := by simpa [prime_employer_lists] using listed
      exact (applicants _).prefers (by simp [met]) (by simp [met]) (admits.applicant _ _ ne)
  have wanted_is_main : ∀ e a, G.market.EmployerWants P some e a → ∃ j, a = main j ∧ e ≠ a := by
    intro e a ⟨ne, listed, _⟩
    cases e <;> grind [main_employer_lists, prime_employer_lists]
  refine ⟨⟨feasible_of_paired (hire := id) (by simp) fun _ => lists_namesake, ?_⟩, ?_⟩
  · intro e a ⟨wants, wanted⟩
    obtain ⟨j, rfl, ne⟩ := wanted_is_main e a wants
    exact (loyal e j wants.2.1 ne).asymm (wanted.2 _ rfl)
  intro ν stable e a hired wants
  let Gains (e : Agent n) := ∃ a, ν a = some e ∧ G.market.EmployerWants P some e a
  have displaces : ∀ e a, ν a = some e → G.market.EmployerWants P some e a →
      ∃ j, a = main j ∧ Gains (main j) := by
    intro e a hired wants
    obtain ⟨j, rfl, ne⟩ := wanted_is_main e a wants
    obtain ⟨b, hb, better⟩ := gains_of_wanted stable agrees.1 (e := main j)
      ⟨(acceptable_of_listed lists_namesake).2, by have := loyal e j wants.2.1 ne; grind⟩
    exact ⟨j, rfl, b, hb, wants_iff.2 ⟨(stable.1.1 _ _ hb).1, better⟩⟩
  obtain ⟨start, -, gains⟩ := displaces e a hired wants
  refine acyclic.no_endless_walk (List.finRange n) (fun i => Gains (main i)) (by simp) ?_ start gains
  intro i ⟨a, hired, wants⟩
  obtain ⟨j, rfl, gains⟩ := displaces _ a hired wants
  have ne : main j ≠ main i := by simpa using wants.1
  refine ⟨j, ⟨by have := wants.2.1; grind [main_employer_lists], fun cut => ?_⟩, gains⟩
  exact (wants_iff.1 wants).2.asymm
    ((employers _).prefers (by simp [met]) (by simpa) (admits.employer _ _ ne))

/-- The interviews along `arcs`, and those of `atVertex i` for each vertex `i`. -/
def interviews (arcs : List (Fin n × Fin n)) (atVertex : Fin n → Interviews (Agent n) (Agent n)) :
    Interviews (Agent n) (Agent n) :=
  arcs.map (fun arc => (main arc.1, main arc.2)) ++ (List.finRange n).flatMap atVertex

variable {atVertex : Fin n → Interviews (Agent n) (Agent n)} {k K : Nat}

theorem length_interviews {arcs} (each : ∀ i, (atVertex i).length = k) :
    (interviews arcs atVertex).length = arcs.length + k * n := by
  simp [interviews, each, List.map_const', Nat.mul_comm]

def vertex : Agent n → Fin n
  | main i | prime i => i

/-- A certificate with `k` interviews inside each vertex has enough left over for a feedback arc set. -/
theorem feedback_of_certificate (admits : G.Admits T) (certificate : G.market.Certificate T Z some)
    (size : Z.length ≤ K + k * n) (each : ∀ i, (atVertex i).length = k) (nodup : ∀ i, (atVertex i).Nodup)
    (inside : ∀ i, ∀ z ∈ atVertex i, z ∈ Z ∧ vertex z.1 = i ∧ vertex z.2 = i) : G.HasFeedbackArcSet K := by
  let cut := G.arcs.filter fun arc => (main arc.1, main arc.2) ∈ Z
  have distinct : (interviews cut atVertex).Nodup := by
    refine List.nodup_append.2 ⟨List.pairwise_map.2 ((G.nodup.filter _).imp (by grind)),
      List.pairwise_flatMap.2 ⟨fun i _ => nodup i, (List.nodup_finRange n).imp (by grind)⟩, ?_⟩
    simp only [List.mem_map, List.mem_flatMap]
    rintro _ ⟨⟨i, j⟩, arc, rfl⟩ _ ⟨v, -, hv⟩ rfl
    obtain rfl : i = j := (inside v _ hv).2.1.trans (inside v _ hv).2.2.symm
    exact G.loopless _ (List.mem_filter.1 arc).1
  have count := length_le_of_subset (m := Z) distinct (by grind [interviews])
  rw [length_interviews each] at count
  refine ⟨cut, List.filter_sublist.subset, by omega, (acyclic_of_certificate admits certificate).mono ?_⟩
  grind [Uncut]

theorem certificate_of_feedback (admits : G.Admits T) (feedback : G.HasFeedbackArcSet K)
    (each : ∀ i, (atVertex i).length = k)
    (met : ∀ i, (main i, main i) ∈ atVertex i ∧ (prime i, main i) ∈ atVertex i) :
    ∃ Z, G.market.Certificate T Z some ∧ Z.length ≤ K + k * n ∧ ∀ i, atVertex i ⊆ Z := by
  obtain ⟨S, -, size, acyclic⟩ := feedback
  have held : ∀ i, atVertex i ⊆ interviews S atVertex := fun i z hz =>
    List.mem_append_right _ (List.mem_flatMap.2 ⟨i, by simp, hz⟩)
  refine ⟨_, certificate_of_acyclic admits (fun i => (met i).imp (held i ·) (held i ·)) (acyclic.mono ?_),
    by rw [length_interviews each]; omega, held⟩
  exact fun i j h => ⟨h.1, fun cut => h.2 (List.mem_append_left _ (List.mem_map.2 ⟨_, cut, rfl⟩))⟩

/-- Theorem 4.4. -/
theorem reduction (admits : G.Admits T) (K : Nat) :
    G.HasFeedbackArcSet K ↔ G.market.HasCertificate T (K + 2 * n) := by
  constructor
  · intro feedback
    obtain ⟨Z, certificate, size, -⟩ := certificate_of_feedback admits feedback (k := 2)
      (atVertex := fun i => [(main i, main i), (prime i, main i)]) (by simp) (by simp)
    exact ⟨Z, some, certificate, size⟩
  · intro ⟨Z, μ, certificate, size⟩
    obtain rfl := eq_namesakes admits certificate
    refine feedback_of_certificate admits certificate size (atVertex := fun i =>
      [(prime i, main i), if (main i, main i) ∈ Z then (main i, main i) else (prime i, prime i)])
      (by simp) (by grind) fun i => ?_
    have := settles_of_certificate admits certificate i
    grind [Settles, vertex]

/-- Theorem 4.4 for diligent certificates. -/
theorem diligent_reduction (admits : G.Admits T) (K : Nat) :
    G.HasFeedbackArcSet K ↔ G.market.HasDiligentCertificate T (K + 3 * n) := by
  let three (i : Fin n) := [(main i, main i), (prime i, main i), (prime i, prime i)]
  constructor
  · intro feedback
    obtain ⟨Z, certificate, size, held⟩ := certificate_of_feedback admits feedback (k := 3)
      (atVertex := three) (by simp [three]) (by simp [three])
    refine ⟨Z, some, ⟨certificate, ?_⟩, size⟩
    rintro _ (i | i) ⟨⟩ <;> exact held i (by simp [three])
  · intro ⟨Z, μ, ⟨certificate, diligent⟩, size⟩
    obtain rfl := eq_namesakes admits certificate
    refine feedback_of_certificate admits certificate size (atVertex := three)
      (by simp [three]) (by simp [three]) fun i => ?_
    simp [three, vertex, diligent, (settles_of_certificate admits certificate i).1]

end Matchcert.Digraph
