import Matchcert.Knowledge
import Matchcert.Matchings

/-!
# The polynomial test

These are the two conditions that matchcert's checker tests for the employer-optimal matching. They speak
only of what single agents know, and never of profiles. `Soundness` and `Completeness` show that they hold
exactly for the certificates.
-/

namespace Matchcert.Market

variable {E A : Type} [DecidableEq E] [DecidableEq A]
variable (M : Market E A) (truth : Profile E A) (Z : Interviews E A) (μ : Matching E A)

def EmployerKnows (e : E) : A → A → Prop := (M.employer e).Knows (truth.employer e) fun a => (e, a) ∈ Z

def ApplicantKnows (a : A) : E → E → Prop := (M.applicant a).Knows (truth.applicant a) fun e => (e, a) ∈ Z

def Open (e : E) (a : A) : Prop := M.Acceptable e a ∧ μ a ≠ some e

/-- In every open pair, one side is full and knows all its partners to be better than the other. -/
def NoPairCanBlock : Prop := ∀ e a, M.Open μ e a →
  (M.Full μ e ∧ ∀ b, μ b = some e → M.EmployerKnows truth Z e b a) ∨
    ∃ f, μ a = some f ∧ M.ApplicantKnows truth Z a f e

def SureToWant (e : E) (a : A) : Prop := ¬ M.Full μ e ∨ ∃ b, μ b = some e ∧ M.EmployerKnows truth Z e a b

/-- Nothing that is known stops `a` from moving to `e`, which lets `b` go. -/
structure Move (a : A) (e : E) (b : A) : Prop where
  pair : M.Open μ e a
  partner : μ b = some e
  full : M.Full μ e
  employed : μ a ≠ none
  may_gain : ¬ M.EmployerKnows truth Z e b a
  may_be_last : ∀ c, μ c = some e → ¬ M.EmployerKnows truth Z e b c
  no_better_offer : ∀ f, M.Open μ f a → M.ApplicantKnows truth Z a f e → ¬ M.SureToWant truth Z μ f a

def LiveArc (a b : A) : Prop := ∃ e, M.Move truth Z μ a e b

def PassesTest : Prop := M.Feasible μ ∧ M.NoPairCanBlock truth Z μ ∧ Acyclic (M.LiveArc truth Z μ)

variable {M truth Z μ} {P : Profile E A}

theorem Agrees.employer (agrees : M.Agrees truth Z P) {e a b} (known : M.EmployerKnows truth Z e a b) :
    Prefers (P.employer e) a b :=
  ((agrees_iff.1 agrees).1 e).respects known

theorem Agrees.applicant (agrees : M.Agrees truth Z P) {a e f} (known : M.ApplicantKnows truth Z a e f) :
    Prefers (P.applicant a) e f :=
  ((agrees_iff.1 agrees).2 a).respects known

end Matchcert.Market
