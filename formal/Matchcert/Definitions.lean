/-!
# The paper's definitions

Hold this file beside Sections 2 to 4 of the paper: every theorem of the package is a statement about it.
`E` is the employers and `A` the applicants. The one addition is that an employer has a number of seats.
With one seat each, the definitions are the paper's.
-/

namespace Matchcert

variable {C E A : Type} [DecidableEq C] [DecidableEq E] [DecidableEq A]

/-- What an agent knows at the start: whom it accepts, and a strict partial order on them. -/
structure Prior (C : Type) where
  listed : List C
  above : C → C → Prop
  nodup : listed.Nodup
  above_listed : ∀ x y, above x y → x ∈ listed ∧ y ∈ listed
  irrefl : ∀ x, ¬ above x x
  trans : ∀ x y z, above x y → above y z → above x z

/-- The paper's equivalence class ordering. A lower tier is better. -/
def Prior.ofTiers (listed : List C) (tier : C → Nat) (nodup : listed.Nodup) : Prior C where
  listed := listed
  above x y := x ∈ listed ∧ y ∈ listed ∧ tier x < tier y
  nodup := nodup
  above_listed := by grind
  irrefl := by grind
  trans := by grind

structure Market (E A : Type) where
  employer : E → Prior A
  applicant : A → Prior E
  seats : E → Nat

/-- Each agent's ranking of the candidates it accepts, best first. -/
structure Profile (E A : Type) where
  employer : E → List A
  applicant : A → List E

/-- `x` comes before `y`. Those missing from the ranking tie for last place. -/
def Prefers (ranking : List C) (x y : C) : Prop := ranking.idxOf x < ranking.idxOf y

/-- The ranking holds exactly the listed candidates, in an order that extends the prior. -/
def Prior.Allows (prior : Prior C) (ranking : List C) : Prop :=
  ranking.Perm prior.listed ∧ ∀ x y, prior.above x y → Prefers ranking x y

/-- Each applicant's employer, if she has one. -/
abbrev Matching (E A : Type) := A → Option E

/-- The size of a set of interviews is the length of the list, so a repeat never helps. -/
abbrev Interviews (E A : Type) := List (E × A)

/-- Definition 2.7: each agent's ranking, cut down to the candidates it has met. -/
def Profile.revealed (P : Profile E A) (Z : Interviews E A) : Profile E A where
  employer e := (P.employer e).filter fun a => (e, a) ∈ Z
  applicant a := (P.applicant a).filter fun e => (e, a) ∈ Z

namespace Market

variable (M : Market E A)

/-- The profile refines the priors. -/
def Allows (P : Profile E A) : Prop :=
  (∀ e, (M.employer e).Allows (P.employer e)) ∧ ∀ a, (M.applicant a).Allows (P.applicant a)

def Acceptable (e : E) (a : A) : Prop := a ∈ (M.employer e).listed ∧ e ∈ (M.applicant a).listed

def partners (μ : Matching E A) (e : E) : List A := (M.employer e).listed.filter (μ · = some e)

/-- Definition 2.1, with the demand of Definition 2.3 that partners accept each other. -/
def Feasible (μ : Matching E A) : Prop :=
  (∀ e a, μ a = some e → M.Acceptable e a) ∧ ∀ e, (M.partners μ e).length ≤ M.seats e

/-- `e` does not have `a`, and would give her a free seat or the seat of a partner. -/
def EmployerWants (P : Profile E A) (μ : Matching E A) (e : E) (a : A) : Prop :=
  μ a ≠ some e ∧ a ∈ (M.employer e).listed ∧
    ((M.partners μ e).length < M.seats e ∨ ∃ b, μ b = some e ∧ Prefers (P.employer e) a b)

/-- `a` accepts `e`, and prefers it to her employer if she has one. -/
def ApplicantWants (P : Profile E A) (μ : Matching E A) (a : A) (e : E) : Prop :=
  e ∈ (M.applicant a).listed ∧ ∀ f, μ a = some f → Prefers (P.applicant a) e f

/-- Definition 2.2. -/
def Blocks (P : Profile E A) (μ : Matching E A) (e : E) (a : A) : Prop :=
  M.EmployerWants P μ e a ∧ M.ApplicantWants P μ a e

/-- Definition 2.3. -/
def Stable (P : Profile E A) (μ : Matching E A) : Prop := M.Feasible μ ∧ ∀ e a, ¬ M.Blocks P μ e a

/-- Definition 2.5: no stable matching gives an employer someone whom it wants while it is in `μ`. -/
def EmployerOptimal (P : Profile E A) (μ : Matching E A) : Prop :=
  M.Stable P μ ∧ ∀ ν, M.Stable P ν → ∀ e a, ν a = some e → ¬ M.EmployerWants P μ e a

/-- Definition 2.5 for the other side. -/
def ApplicantOptimal (P : Profile E A) (μ : Matching E A) : Prop :=
  M.Stable P μ ∧ ∀ ν, M.Stable P ν → ∀ e a, ν a = some e → ¬ M.ApplicantWants P μ a e

/-- `P` refines the information state in which the interviews `Z` end under `truth`. -/
def Agrees (truth : Profile E A) (Z : Interviews E A) (P : Profile E A) : Prop :=
  M.Allows P ∧ P.revealed Z = truth.revealed Z

/-- Definition 3.1. -/
def Certificate (truth : Profile E A) (Z : Interviews E A) (μ : Matching E A) : Prop :=
  ∀ P, M.Agrees truth Z P → M.EmployerOptimal P μ

/-- Definition 3.1 for the other side. -/
def ApplicantCertificate (truth : Profile E A) (Z : Interviews E A) (μ : Matching E A) : Prop :=
  ∀ P, M.Agrees truth Z P → M.ApplicantOptimal P μ

/-- Definition 3.3. -/
def DiligentCertificate (truth : Profile E A) (Z : Interviews E A) (μ : Matching E A) : Prop :=
  M.Certificate truth Z μ ∧ ∀ e a, μ a = some e → (e, a) ∈ Z

/-- Definition 4.3: some certificate has at most `bound` interviews. -/
def HasCertificate (truth : Profile E A) (bound : Nat) : Prop :=
  ∃ Z μ, M.Certificate truth Z μ ∧ Z.length ≤ bound

def HasDiligentCertificate (truth : Profile E A) (bound : Nat) : Prop :=
  ∃ Z μ, M.DiligentCertificate truth Z μ ∧ Z.length ≤ bound

end Market

/-- With `HasCertificate`, this is the size of the minimum in Definition 4.1. -/
def IsLeast (holds : Nat → Prop) (k : Nat) : Prop := holds k ∧ ∀ j, holds j → k ≤ j

end Matchcert
