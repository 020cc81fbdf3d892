import Matchcert.Rotations
import Matchcert.Test

/-!
# What passes the test is a certificate

Take any profile that agrees. It respects all that is known, so by the first condition no pair blocks. If
another stable matching were better for some employer, there would be losers, each with a live arc to another.
That walk never ends, against the second condition. This needs no restriction on priors or seats.
-/

namespace Matchcert.Market

variable {E A : Type} [DecidableEq E] [DecidableEq A]
variable {M : Market E A} {T P : Profile E A} {Z : Interviews E A} {μ : Matching E A} {everyone : List A}

theorem NoPairCanBlock.stable (h : M.NoPairCanBlock T Z μ) (feasible : M.Feasible μ)
    (agrees : M.Agrees T Z P) : M.Stable P μ := by
  refine ⟨feasible, fun e a ⟨⟨apart, listed, wants⟩, wanted⟩ => ?_⟩
  obtain ⟨full, known⟩ | ⟨f, hf, known⟩ := h e a ⟨⟨listed, wanted.1⟩, apart⟩
  · obtain ⟨b, hb, better⟩ := wants.resolve_left (Nat.not_lt.2 full)
    exact better.asymm (agrees.employer (known b hb))
  · exact (wanted.2 f hf).asymm (agrees.applicant known)

theorem PassesTest.certificate (nodup : everyone.Nodup) (finite : ∀ a, a ∈ everyone)
    (passes : M.PassesTest T Z μ) : M.Certificate T Z μ := by
  intro P agrees
  have hμ := passes.2.1.stable passes.1 agrees
  refine ⟨hμ, fun ν hν e a hired wants => ?_⟩
  refine passes.2.2.no_endless_walk everyone (M.Loser P μ ν) (fun a _ => finite a) ?_ a
    (loser_of_gain agrees.1 hμ hν hired wants)
  intro a loser
  obtain ⟨e, b, next, partner, full, wants, listed, worst, best⟩ := loser.next agrees.1 hμ hν nodup finite
  obtain ⟨c, hc, better⟩ := wants.2.2.resolve_left (Nat.not_lt.2 full)
  refine ⟨b, ⟨e, ⟨⟨wants.2.1, listed⟩, wants.1⟩, partner, full, by grind [Loser], ?_, ?_, ?_⟩, next⟩
  · exact fun known => worst c hc ((agrees.employer known).trans better)
  · exact fun c hc known => worst c hc (agrees.employer known)
  · refine fun f pair known sure => best f ⟨pair.2, pair.1.1, ?_⟩ (agrees.applicant known)
    exact sure.imp Nat.lt_of_not_le (·.imp fun _ h => ⟨h.1, agrees.employer h.2⟩)

end Matchcert.Market
