import Lean.Compiler.CSimpAttr
import Lean.Compiler.ExternAttr
import Lean.Compiler.ImplementedByAttr
import Lean.Elab.Command
import Lean.Util.CollectAxioms
import Tapcheck.Main

/-! # The build fails unless the theorem rests on Lean's foundations alone, and the program runs what it is about -/

open Lean

run_cmd do
  for assumed in ← collectAxioms ``Tapcheck.check_sound do
    unless [``propext, ``Classical.choice, ``Quot.sound].contains assumed do
      throwError "check_sound depends on {assumed}"

run_cmd do
  let environment ← getEnv
  for (module, data) in environment.header.moduleNames.zip environment.header.moduleData do
    unless module.getRoot == `Tapcheck do continue
    for constant in data.constants do
      let name := constant.name
      -- The compiler makes such a twin of each recursive definition, from the same text.
      if (Compiler.isUnsafeRecName? name).isSome then continue
      if constant.isUnsafe || constant.isPartial || constant matches .axiomInfo _ | .opaqueInfo _ then
        throwError "the kernel cannot see into {name}"
      if (Compiler.getImplementedBy? environment name).isSome || isExtern environment name
          || Compiler.hasCSimpAttribute environment name then
        throwError "{name} changes what the program runs"
