import Lean.Compiler.CSimpAttr
import Lean.Compiler.ExternAttr
import Lean.Compiler.ImplementedByAttr
import Lean.Elab.Command
import Lean.Meta.RecExt
import Lean.Util.CollectAxioms
import Tapcheck.Examples
import Tapcheck.Main

/-! # The build fails unless every proof rests on Lean's foundations alone, and the program runs what they are about -/

open Lean

/-- The compiler makes a twin of each recursive definition, from the same text, and runs that. -/
def isCompilersTwin (constant : ConstantInfo) : CoreM Bool :=
  (Compiler.isUnsafeRecName? constant.name).elim (pure false) fun original =>
    pure constant.isPartial <&&> Meta.isRecursiveDefinition original

def audit (constant : ConstantInfo) : CoreM Unit := do
  let environment ← getEnv
  let name := constant.name
  for assumed in ← collectAxioms name do
    unless [``propext, ``Classical.choice, ``Quot.sound].contains assumed do
      throwError "{name} depends on {assumed}"
  if ← isCompilersTwin constant then return
  if constant.isUnsafe || constant.isPartial || constant matches .opaqueInfo _ then
    throwError "the kernel cannot see into {name}"
  if (Compiler.getImplementedBy? environment name).isSome || isExtern environment name
      || Compiler.hasCSimpAttribute environment name || (Compiler.isUnsafeRecName? name).isSome then
    throwError "{name} changes what the program runs"

run_cmd Elab.Command.liftCoreM do
  audit (← getConstInfo ``Tapcheck.check_sound)
  let header := (← getEnv).header
  for (module, data) in header.moduleNames.zip header.moduleData do
    if module.getRoot == `Tapcheck then data.constants.forM audit
