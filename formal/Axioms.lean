import Lean
import Matchcert

/-!
# What the proofs assume

This prints the axioms of the main theorems. It fails if any declaration of the package rests on an axiom
other than Lean's three standard ones. An unfinished proof and a proof by compiled code both add one.
-/

open Lean in
elab "#check_axioms" : command => do
  let check (name : Name) : Elab.Command.CommandElabM Unit := do
    for assumed in ← collectAxioms name do
      unless [``propext, ``Classical.choice, ``Quot.sound].contains assumed do
        logError m!"{name} rests on the forbidden axiom {assumed}"
  let env ← getEnv
  for module in env.header.moduleNames, data in env.header.moduleData do
    if module.getRoot == `Matchcert then data.constNames.forM check
  -- This file's own declarations too, since `.ci/formal` plants its flaws here.
  for (name, _) in env.constants.map₂.toList do check name

open Matchcert

#print axioms Figures.figure2a
#print axioms Figures.figure2b
#print axioms Figures.figure2c
#print axioms Figures.figure2c_optima
#print axioms Figures.figure2d
#print axioms Figures.figure4
#print axioms Figures.figure4_forced
#print axioms Figures.figure5
#print axioms Figures.figure6_1
#print axioms Figures.figure6_2
#print axioms Figures.figure6_3
#print axioms Figures.figure6_4
#print axioms Figures.figure8
#print axioms Figures.figure9
#print axioms Digraph.exists_admits
#print axioms Digraph.reduction
#print axioms Digraph.diligent_reduction
#print axioms Market.PassesTest.certificate
#print axioms Market.certificate_iff_passesTest
#print axioms Market.applicantCertificate_iff_passesTest
#print axioms Restriction.rejects_a_certificate
#print axioms Market.SharedTiers.diligentCertificate_iff
#print axioms Market.Certificate.same_matching
#print axioms Market.ApplicantCertificate.same_matching
#print axioms Acyclic.meets_arc_constraints

#check_axioms
