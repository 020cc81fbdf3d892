import Matchcert.Enumeration
import Matchcert.Forced

/-!
# The paper's figures

A theorem about a wrong definition is worthless. So the kernel works out the minimum certificate of each
figure from the definitions, by brute force, and finds the sizes that matchcert finds for the files of the
same names in `instances/`. Each proof names a minimum and its matching, by the employer of a1, a2 and so on.
-/

namespace Matchcert.Figures

open Market

set_option synthInstance.maxSize 1000

local notation "e1" => 0
local notation "e2" => 1
local notation "e3" => 2
local notation "e4" => 3
local notation "a1" => 0
local notation "a2" => 1
local notation "a3" => 2

variable {m n k : Nat}

/-- A market with one seat for each employer, in which everyone lists everyone. -/
abbrev complete (employer : Fin m → Fin n → Fin n → Bool) (applicant : Fin n → Fin m → Fin m → Bool)
    (employer_order : ∀ e x, ¬ employer e x x ∧ ∀ y z, employer e x y → employer e y z → employer e x z :=
      by decide)
    (applicant_order : ∀ a x, ¬ applicant a x x ∧ ∀ y z, applicant a x y → applicant a y z → applicant a x z :=
      by decide) : Market (Fin m) (Fin n) where
  employer e := ⟨List.finRange n, (employer e · ·), List.nodup_finRange n, by simp,
    fun x => (employer_order e x).1, fun x => (employer_order e x).2⟩
  applicant a := ⟨List.finRange m, (applicant a · ·), List.nodup_finRange m, by simp,
    fun x => (applicant_order a x).1, fun x => (applicant_order a x).2⟩
  seats _ := 1

def tiers (classes : List (List (Fin k))) (x y : Fin k) : Bool :=
  classes.findIdx (x ∈ ·) < classes.findIdx (y ∈ ·)

def table {α : Type} [Inhabited α] (rows : List α) (i : Fin k) : α := rows.getD i default

abbrev figure1 : Market (Fin 2) (Fin 2) :=
  complete (fun _ => tiers [[a1, a2]]) (table [tiers [[e1], [e2]], tiers [[e2], [e1]]])

abbrev figure3 : Market (Fin 3) (Fin 3) :=
  complete (table [tiers [[a1, a2], [a3]], tiers [[a1, a3], [a2]], tiers [[a1], [a2, a3]]])
    (fun _ => tiers [[e1, e2], [e3]])

abbrev figure6 : Market (Fin 2) (Fin 2) := complete (fun _ => tiers [[a1, a2]]) (fun _ => tiers [[e1, e2]])

abbrev figure7 : Market (Fin 4) (Fin 2) :=
  complete (fun e => if e = e1 then tiers [[a1], [a2]] else tiers [[a2], [a1]])
    (fun _ x y => x = e1 ∧ (y = e3 ∨ y = e4))

/-- The least sizes of a certificate and of a diligent one, under a truth that the priors allow. -/
def Minima (M : Market (Fin m) (Fin n)) (truth : Profile (Fin m) (Fin n)) (plain diligent : Nat) : Prop :=
  M.Allows truth ∧ IsLeast (M.HasCertificate truth) plain ∧ IsLeast (M.HasDiligentCertificate truth) diligent

/-- In every figure, adding the matched pairs `rest` to a minimum gives a diligent minimum. -/
theorem minima {M : Market (Fin m) (Fin n)} {truth} (employers : List (Fin m))
    (Z rest : Interviews (Fin m) (Fin n))
    (search : M.Shortest truth Z (employers[·]?) (fun _ _ => True) ∧
      M.Shortest truth (Z ++ rest) (employers[·]?) fun Y ν => ∀ e a, ν a = some e → (e, a) ∈ Y) :
    Minima M truth Z.length (Z ++ rest).length :=
  ⟨search.1.1, least_of_search _ _ search.1, diligent_least_of_search _ _ search.2⟩

theorem figure2a : Minima figure1 ⟨table [[a1, a2], [a1, a2]], table [[e1, e2], [e2, e1]]⟩ 2 3 :=
  minima [e1, e2] [(e1, a1), (e1, a2)] [(e2, a2)] (by decide +kernel)

theorem figure2b : Minima figure1 ⟨table [[a1, a2], [a2, a1]], table [[e1, e2], [e2, e1]]⟩ 2 3 :=
  minima [e1, e2] [(e1, a1), (e1, a2)] [(e2, a2)] (by decide +kernel)

theorem figure2c : Minima figure1 ⟨table [[a2, a1], [a1, a2]], table [[e1, e2], [e2, e1]]⟩ 4 4 :=
  minima [e2, e1] [(e1, a1), (e1, a2), (e2, a1), (e2, a2)] [] (by decide +kernel)

theorem figure2d : Minima figure1 ⟨table [[a2, a1], [a2, a1]], table [[e1, e2], [e2, e1]]⟩ 2 3 :=
  minima [e1, e2] [(e2, a1), (e2, a2)] [(e1, a1)] (by decide +kernel)

theorem figure4 : Minima figure3 ⟨table [[a1, a2, a3], [a3, a1, a2], [a1, a2, a3]],
    table [[e2, e1, e3], [e1, e2, e3], [e1, e2, e3]]⟩ 4 5 :=
  minima [e1, e3, e2] [(e1, a1), (e1, a2), (e2, a1), (e2, a3)] [(e3, a2)] (by decide +kernel)

theorem figure5 : Minima figure3 ⟨table [[a1, a2, a3], [a1, a3, a2], [a1, a2, a3]],
    table [[e2, e1, e3], [e1, e2, e3], [e1, e2, e3]]⟩ 3 5 :=
  minima [e2, e1, e3] [(e1, a1), (e2, a1), (e2, a3)] [(e1, a2), (e3, a3)] (by decide +kernel)

theorem figure6_1 : Minima figure6 ⟨table [[a1, a2], [a1, a2]], table [[e1, e2], [e1, e2]]⟩ 3 4 :=
  minima [e1, e2] [(e1, a1), (e1, a2), (e2, a1)] [(e2, a2)] (by decide +kernel)

theorem figure6_2 : Minima figure6 ⟨table [[a2, a1], [a2, a1]], table [[e2, e1], [e2, e1]]⟩ 3 4 :=
  minima [e1, e2] [(e1, a2), (e2, a1), (e2, a2)] [(e1, a1)] (by decide +kernel)

theorem figure6_3 : Minima figure6 ⟨table [[a1, a2], [a1, a2]], table [[e2, e1], [e2, e1]]⟩ 3 4 :=
  minima [e2, e1] [(e1, a1), (e2, a1), (e2, a2)] [(e1, a2)] (by decide +kernel)

theorem figure6_4 : Minima figure6 ⟨table [[a2, a1], [a2, a1]], table [[e1, e2], [e1, e2]]⟩ 3 4 :=
  minima [e2, e1] [(e1, a1), (e1, a2), (e2, a2)] [(e2, a1)] (by decide +kernel)

theorem figure8 : Minima figure7 ⟨table [[a1, a2], [a2, a1], [a2, a1], [a2, a1]],
    table [[e1, e2, e3, e4], [e2, e1, e3, e4]]⟩ 2 3 :=
  minima [e1, e2] [(e1, a2), (e2, a2)] [(e1, a1)] (by decide +kernel)

theorem figure9 : Minima figure7 ⟨table [[a1, a2], [a2, a1], [a2, a1], [a2, a1]],
    table [[e1, e2, e3, e4], [e1, e2, e3, e4]]⟩ 3 4 :=
  minima [e1, e2] [(e2, a2), (e3, a2), (e4, a2)] [(e1, a1)] (by decide +kernel)

/-- Examples 2.4 and 2.6: in Figure 2(c) the two sides have different optimal matchings. -/
theorem figure2c_optima :
    let truth : Profile (Fin 2) (Fin 2) := ⟨table [[a2, a1], [a1, a2]], table [[e1, e2], [e2, e1]]⟩
    figure1.EmployerOptimal truth ([e2, e1][·]?) ∧ ¬ figure1.ApplicantOptimal truth ([e2, e1][·]?) ∧
    figure1.ApplicantOptimal truth ([e1, e2][·]?) ∧ ¬ figure1.EmployerOptimal truth ([e1, e2][·]?) := by
  decide +kernel

/-- Figure 3 meets the hypotheses of Theorem 5.2, and so those of the test. -/
def figure3_sharedTiers : figure3.SharedTiers where
  tier := table [table [0, 0, 1], table [0, 1, 0], table [0, 1, 1]]
  rank := table [0, 0, 1]
  one_seat _ := rfl
  employer := by unfold Prior.HasTiers; decide +kernel
  applicant := by unfold Prior.HasTiers; decide +kernel

/-- Example 5.1: for the matching of Figure 4, the forced interviews are the five of the first run. -/
theorem figure4_forced : ∀ e a, figure3_sharedTiers.Forced ([e1, e3, e2][·]?) e a ↔
    (e, a) ∈ [(e1, a1), (e1, a2), (e2, a1), (e2, a3), (e3, a2)] := by
  unfold SharedTiers.Forced
  decide +kernel

end Matchcert.Figures
