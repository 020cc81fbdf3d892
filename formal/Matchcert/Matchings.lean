import Matchcert.Cycles
import Matchcert.Rankings

/-!
# Facts about one stable matching

A pair that does not block has a side that is content, and because rankings are strict, that side holds
only partners whom it strictly prefers.
-/

namespace Matchcert.Market

variable {E A : Type} [DecidableEq E] {M : Market E A} {P : Profile E A} {μ ν : Matching E A} {e : E} {a : A}

def Full (M : Market E A) (μ : Matching E A) (e : E) : Prop := M.seats e ≤ (M.partners μ e).length

theorem nodup_partners : (M.partners μ e).Nodup := (M.employer e).nodup.filter _

theorem Feasible.mem_partners (h : M.Feasible μ) : a ∈ M.partners μ e ↔ μ a = some e := by
  simpa [partners] using fun paired => (h.1 e a paired).1

variable [DecidableEq A]

theorem EmployerWants.mono {b : A} (wants : M.EmployerWants P μ e a) (allowed : M.Allows P)
    (better : Prefers (P.employer e) b a) (apart : μ b ≠ some e) : M.EmployerWants P μ e b :=
  ⟨apart, (allowed.1 e).mem.1 better.mem, wants.2.2.imp_right (·.imp fun _ h => ⟨h.1, better.trans h.2⟩)⟩

theorem Stable.employer_content (stable : M.Stable P μ) (allowed : M.Allows P)
    (wants : M.ApplicantWants P μ a e) (listed : a ∈ (M.employer e).listed) :
    M.Full μ e ∧ ∀ b, μ b = some e → Prefers (P.employer e) b a := by
  have apart : μ a ≠ some e := fun h => (wants.2 e h).irrefl
  have content : ¬ M.EmployerWants P μ e a := fun h => stable.2 e a ⟨h, wants⟩
  simp [EmployerWants, apart, listed] at content
  refine ⟨content.1, fun b hb => ?_⟩
  exact (prefers_total ((allowed.1 e).mem.2 listed) (by grind)).resolve_left (content.2 b hb)

theorem prefers_employer (allowed : M.Allows P) (listed : e ∈ (M.applicant a).listed) (apart : μ a ≠ some e)
    (content : ¬ M.ApplicantWants P μ a e) : ∃ f, μ a = some f ∧ Prefers (P.applicant a) f e := by
  simp [ApplicantWants, listed] at content
  obtain ⟨f, hf, worse⟩ := content
  exact ⟨f, hf, (prefers_total ((allowed.2 a).mem.2 listed) (by grind)).resolve_left worse⟩

theorem Stable.applicant_content (stable : M.Stable P μ) (allowed : M.Allows P)
    (wants : M.EmployerWants P μ e a) (listed : e ∈ (M.applicant a).listed) :
    ∃ f, μ a = some f ∧ Prefers (P.applicant a) f e :=
  prefers_employer allowed listed wants.1 fun h => stable.2 e a ⟨wants, h⟩

end Matchcert.Market
