import Matchcert.Cycles
import Matchcert.Rankings

/-!
# The definitions, by brute force

In a small market every quantifier of the definitions ranges over a short list: all matchings, all profiles
that the priors allow, all sets of interviews. This file shows that those lists miss nothing, so that Lean's
kernel can find a minimum from the definitions alone.
-/

namespace Matchcert

section Lists

variable {α : Type}

/-- Every way to choose one of `options i` for each `i`. -/
def choices : {n : Nat} → (Fin n → List α) → List (Fin n → α)
  | 0, _ => [Fin.elim0]
  | _ + 1, options => (choices fun i => options i.succ).flatMap fun rest =>
      (options 0).map fun x => Fin.cases x rest

theorem mem_choices {n : Nat} {options : Fin n → List α} {f : Fin n → α} :
    f ∈ choices options ↔ ∀ i, f i ∈ options i := by
  induction n with
  | zero => simpa [choices] using funext fun i => i.elim0
  | succ n ih =>
    simp only [choices, List.mem_flatMap, List.mem_map, ih, Fin.forall_fin_succ]
    constructor
    · rintro ⟨rest, h, x, hx, rfl⟩
      exact ⟨hx, h⟩
    · exact fun h => ⟨_, h.2, _, h.1, funext (Fin.cases rfl fun _ => rfl)⟩

def orders [DecidableEq α] : Nat → List α → List (List α)
  | 0, _ => [[]]
  | k + 1, l => l.flatMap fun x => (orders k (l.erase x)).map (x :: ·)

theorem mem_orders [DecidableEq α] {r l : List α} (h : r.Perm l) : r ∈ orders r.length l := by
  induction r generalizing l with
  | nil => simp [orders]
  | cons x r ih =>
    rw [List.cons_perm_iff_perm_erase] at h
    exact List.mem_flatMap.2 ⟨x, h.1, List.mem_map.2 ⟨r, ih h.2, rfl⟩⟩

/-- The sublists with fewer than `k` members. -/
def shorterThan : List α → Nat → List (List α)
  | _, 0 => []
  | [], _ + 1 => [[]]
  | x :: l, k + 1 => shorterThan l (k + 1) ++ (shorterThan l k).map (x :: ·)

theorem mem_shorterThan {s l : List α} (h : s.Sublist l) {k} (short : s.length < k) :
    s ∈ shorterThan l k := by
  induction h generalizing k <;> cases k <;> grind [shorterThan]

end Lists

variable {m n : Nat} (M : Market (Fin m) (Fin n))

instance {k} (prior : Prior (Fin k)) [DecidableRel prior.above] (l) : Decidable (prior.Allows l) :=
  inferInstanceAs (Decidable (_ ∧ _))

def Prior.rankings {k} (prior : Prior (Fin k)) [DecidableRel prior.above] : List (List (Fin k)) :=
  (orders prior.listed.length prior.listed).filter (prior.Allows ·)

theorem Prior.mem_rankings {k} {prior : Prior (Fin k)} [DecidableRel prior.above] {l} :
    l ∈ prior.rankings ↔ prior.Allows l := by
  simpa [rankings] using fun h : prior.Allows l => h.1.length_eq ▸ mem_orders h.1

namespace Market

variable (T P : Profile (Fin m) (Fin n)) (Z : Interviews (Fin m) (Fin n)) (μ : Matching (Fin m) (Fin n))

instance (e a) : Decidable (M.Acceptable e a) := inferInstanceAs (Decidable (_ ∧ _))
instance : Decidable (M.Feasible μ) := inferInstanceAs (Decidable (_ ∧ _))
instance (e a) : Decidable (M.EmployerWants P μ e a) := inferInstanceAs (Decidable (_ ∧ _))
instance (e a) : Decidable (M.ApplicantWants P μ a e) := inferInstanceAs (Decidable (_ ∧ _))
instance (e a) : Decidable (M.Blocks P μ e a) := inferInstanceAs (Decidable (_ ∧ _))
instance : Decidable (M.Stable P μ) := inferInstanceAs (Decidable (_ ∧ _))

def matchings : List (Matching (Fin m) (Fin n)) :=
  (choices fun _ => none :: (List.finRange m).map some).filter (M.Feasible ·)

theorem forall_stable {p : Matching (Fin m) (Fin n) → Prop} :
    (∀ ν ∈ M.matchings, ¬ p ν → ¬ M.Stable P ν) ↔ ∀ ν, M.Stable P ν → p ν := by
  have : ∀ ν, M.Stable P ν → ν ∈ M.matchings := fun ν h =>
    List.mem_filter.2 ⟨mem_choices.2 fun a => by cases ν a <;> simp, by simpa using h.1⟩
  grind

instance : Decidable (M.EmployerOptimal P μ) :=
  decidable_of_iff _ (and_congr_right' (M.forall_stable P))

instance : Decidable (M.ApplicantOptimal P μ) :=
  decidable_of_iff _ (and_congr_right' (M.forall_stable P))

section DecidablePriors

variable [∀ e, DecidableRel (M.employer e).above] [∀ a, DecidableRel (M.applicant a).above]

instance : Decidable (M.Allows P) := inferInstanceAs (Decidable (_ ∧ _))

/-- The profiles that agree. Each agent's rankings are sifted first, which keeps the product small. -/
def profiles : List (Profile (Fin m) (Fin n)) :=
  let sift {k} (truth : List (Fin k)) (met : Fin k → Bool) (l : List (Fin k)) : Bool :=
    l.filter met = truth.filter met
  (choices fun e => (M.employer e).rankings.filter (sift (T.employer e) fun a => (e, a) ∈ Z)).flatMap fun f =>
    (choices fun a => (M.applicant a).rankings.filter (sift (T.applicant a) fun e => (e, a) ∈ Z)).map (⟨f, ·⟩)

theorem mem_profiles : P ∈ M.profiles T Z ↔ M.Agrees T Z P := by
  simp only [profiles, List.mem_flatMap, List.mem_map, mem_choices, List.mem_filter, Prior.mem_rankings,
    decide_eq_true_eq, agrees_iff, Prior.Possible]
  exact ⟨by rintro ⟨f, hf, g, hg, rfl⟩; exact ⟨hf, hg⟩, fun h => ⟨_, h.1, _, h.2, rfl⟩⟩

instance : Decidable (M.Certificate T Z μ) :=
  decidable_of_iff (∀ P ∈ M.profiles T Z, M.EmployerOptimal P μ) (by simp only [mem_profiles, Certificate])

instance : Decidable (M.DiligentCertificate T Z μ) := inferInstanceAs (Decidable (_ ∧ _))

end DecidablePriors

def pairs (m n : Nat) : Interviews (Fin m) (Fin n) :=
  (List.finRange m).flatMap fun e => (List.finRange n).map (e, ·)

/-- A list of interviews can be sorted and rid of repeats. -/
theorem exists_sorted {k} (short : Z.length < k) : ∃ Y ∈ shorterThan (pairs m n) k, ∀ z, z ∈ Y ↔ z ∈ Z := by
  have nodup : (pairs m n).Nodup := List.pairwise_flatMap.2
    ⟨fun _ _ => List.pairwise_map.2 ((List.nodup_finRange n).imp (by simp)),
      (List.nodup_finRange m).imp (by grind)⟩
  have := length_le_of_subset (m := Z) (nodup.filter (· ∈ Z)) (by simp)
  exact ⟨(pairs m n).filter (· ∈ Z), mem_shorterThan List.filter_sublist (by omega), by simp [pairs]⟩

/-- `Z` is a certificate with the property `wanted`, and no shorter list is one, for any matching. -/
abbrev Shortest (wanted : Interviews (Fin m) (Fin n) → Matching (Fin m) (Fin n) → Prop) : Prop :=
  M.Allows T ∧ wanted Z μ ∧ M.Certificate T Z μ ∧ ∀ ν ∈ M.matchings, M.EmployerOptimal T ν →
    ∀ Y ∈ shorterThan (pairs m n) Z.length, wanted Y ν → ¬ M.Certificate T Y ν

variable {M T}

theorem Shortest.le {Z μ wanted} (h : M.Shortest T Z μ wanted) {Y ν} (certificate : M.Certificate T Y ν)
    (hY : ∀ X, Y ⊆ X → wanted X ν) : Z.length ≤ Y.length := by
  refine Nat.le_of_not_lt fun short => ?_
  obtain ⟨X, hX, same⟩ := exists_sorted Y short
  have optimal := certificate T h.1.agrees
  refine h.2.2.2 ν ((M.forall_stable T).1 (fun _ h h' => (h' h).elim) ν optimal.1) optimal X hX
    (hY X fun z => (same z).2) ?_
  simpa only [Certificate, Agrees, Profile.revealed, same] using certificate

theorem least_of_search (h : M.Shortest T Z μ fun _ _ => True) : IsLeast (M.HasCertificate T) Z.length :=
  ⟨⟨Z, μ, h.2.2.1, Nat.le_refl _⟩, fun _ ⟨_, _, hY, size⟩ => Nat.le_trans (h.le hY (by simp)) size⟩

theorem diligent_least_of_search (h : M.Shortest T Z μ fun Y ν => ∀ e a, ν a = some e → (e, a) ∈ Y) :
    IsLeast (M.HasDiligentCertificate T) Z.length :=
  ⟨⟨Z, μ, ⟨h.2.2.1, h.2.1⟩, Nat.le_refl _⟩, fun _ ⟨_, _, hY, size⟩ =>
    Nat.le_trans (h.le hY.1 fun _ sub e a paired => sub (hY.2 e a paired)) size⟩

end Market

end Matchcert
