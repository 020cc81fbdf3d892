import Matchcert.Matchings

/-!
# All certificates are for one matching

A model is written for one matching, while the minimum ranges over the certificates of any. They agree because
the truth has at most one optimal matching for each side. If two differed in a pair, the favoured agent of
that pair would be content in the other matching only with someone new and better, whom it wants in the first.
-/

namespace Matchcert.Market

variable {E A : Type} [DecidableEq E] [DecidableEq A]
variable {M : Market E A} {T : Profile E A} {Y Z : Interviews E A} {μ ν : Matching E A} {e : E} {a : A}

theorem EmployerOptimal.keeps (hμ : M.EmployerOptimal T μ) (hν : M.EmployerOptimal T ν)
    (allowed : M.Allows T) (hired : μ a = some e) : ν a = some e := by
  refine Decidable.byContradiction fun apart => ?_
  have listed := (hμ.1.1.1 e a hired).1
  have content := hν.2 μ hμ.1 e a hired
  have full : ¬ (M.partners ν e).length < M.seats e := fun free => content ⟨apart, listed, .inl free⟩
  have kept : ∀ b ∈ M.partners ν e, b ∈ M.partners μ e := by
    intro b partner
    have hb := hν.1.1.mem_partners.1 partner
    refine hμ.1.1.mem_partners.2 (Decidable.byContradiction fun new => ?_)
    obtain better | worse := prefers_total (y := b) ((allowed.1 e).mem.2 listed) (by grind)
    · exact content ⟨apart, listed, .inr ⟨b, hb, better⟩⟩
    · exact hμ.2 ν hν.1 e b hb ⟨new, (hν.1.1.1 e b hb).1, .inr ⟨a, hired, worse⟩⟩
  have fewer := length_lt_of_subset nodup_partners kept (hμ.1.1.mem_partners.2 hired)
    (mt hν.1.1.mem_partners.1 apart)
  exact full (Nat.lt_of_lt_of_le fewer (hμ.1.1.2 e))

theorem ApplicantOptimal.keeps (hμ : M.ApplicantOptimal T μ) (hν : M.ApplicantOptimal T ν)
    (allowed : M.Allows T) (hired : μ a = some e) : ν a = some e := by
  refine Decidable.byContradiction fun apart => ?_
  obtain ⟨f, hf, better⟩ := prefers_employer allowed (hμ.1.1.1 e a hired).2 apart (hν.2 μ hμ.1 e a hired)
  exact hμ.2 ν hν.1 f a hf ⟨(hν.1.1.1 f a hf).2, by grind⟩

theorem Certificate.same_matching (first : M.Certificate T Y μ) (second : M.Certificate T Z ν)
    (allowed : M.Allows T) : μ = ν :=
  have hμ := first T allowed.agrees
  have hν := second T allowed.agrees
  funext fun _ => Option.ext fun _ => ⟨hμ.keeps hν allowed, hν.keeps hμ allowed⟩

theorem ApplicantCertificate.same_matching (first : M.ApplicantCertificate T Y μ)
    (second : M.ApplicantCertificate T Z ν) (allowed : M.Allows T) : μ = ν :=
  have hμ := first T allowed.agrees
  have hν := second T allowed.agrees
  funext fun _ => Option.ext fun _ => ⟨hμ.keeps hν allowed, hν.keeps hμ allowed⟩

end Matchcert.Market
