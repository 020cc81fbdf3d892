import Matchcert.Enumeration
import Matchcert.Test

/-!
# Why an employer with several seats needs tiers

Here the empty set is a certificate, and yet the test rejects it. The employer h has two seats and knows only
two unrelated comparisons. The cycle of live arcs a → b → a2 → b2 → a passes through h twice, and no one
ranking of h allows both moves.
-/

namespace Matchcert.Restriction

open Market

local notation "h" => 0
local notation "g" => 1
local notation "g2" => 2
local notation "a" => 0
local notation "a2" => 1
local notation "b" => 2
local notation "b2" => 3

set_option synthInstance.maxSize 1000

def truth : Profile (Fin 3) (Fin 4) where
  employer | h => [b, b2, a, a2] | g => [b2, a] | g2 => [b, a2]
  applicant | a => [g, h] | a2 => [g2, h] | b => [h, g2] | b2 => [h, g]

def matching : Matching (Fin 3) (Fin 4)
  | a => some g | a2 => some g2 | b | b2 => some h

/-- Everyone but h knows its whole ranking from the start. -/
abbrev market : Market (Fin 3) (Fin 4) where
  employer e := {
    listed := truth.employer e
    above x y := if e = h then (x, y) ∈ [(b2, a), (b, a2)] else [x, y] = truth.employer e
    nodup := by decide +revert, above_listed := by decide +revert
    irrefl := by decide +revert, trans := by decide +revert }
  applicant c := {
    listed := truth.applicant c
    above x y := [x, y] = truth.applicant c
    nodup := by decide +revert, above_listed := by decide +revert
    irrefl := by decide +revert, trans := by decide +revert }
  seats e := if e = h then 2 else 1

theorem rejects_a_certificate :
    market.Allows truth ∧ market.Certificate truth [] matching ∧ ¬ market.PassesTest truth [] matching := by
  refine ⟨by decide +kernel, by decide +kernel, fun passes => ?_⟩
  have live : ∀ x (e : Fin 3) y, (x, e, y) ∈ [(a, h, b), (b, g2, a2), (a2, h, b2), (b2, g, a)] →
      market.LiveArc truth [] matching x y := by
    refine fun x e y member => ⟨e, ?_⟩
    constructor <;> revert x e y
    all_goals try simp only [Open, Full, SureToWant, EmployerKnows, ApplicantKnows, Prior.Knows]
    all_goals decide +kernel
  exact passes.2.2 a (Relation.TransGen.single (live a h b (by decide))
    |>.tail (live b g2 a2 (by decide))
    |>.tail (live a2 h b2 (by decide))
    |>.tail (live b2 g a (by decide)))

end Matchcert.Restriction
