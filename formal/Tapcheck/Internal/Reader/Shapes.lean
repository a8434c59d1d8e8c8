import Tapcheck.Certificate
import Tapcheck.Internal.Reader.Json

/-! # The parts from which the grammar is built -/

namespace Tapcheck.Internal.Reader

variable {α β : Type}

/-- Reads a JSON value as an `α`. -/
abbrev Shape (α : Type) := Json → Check α

def maxCostDigits := 400
def maxExponent := 1200

def wrongType (wanted : String) : Shape α := fun json =>
  let found := match json with
    | .null => "null"
    | .bool value => toString value
    | .integer _ => "an integer"
    | .decimal text => s!"the number {Text.shown text}"
    | .string text => s!"the string {Text.shown text.toList}"
    | .array _ => "a list"
    | .object _ => "an object"
  reject "wrong-type" s!"{found} is not {wanted}"

def integer : Shape Int
  | .integer value => pure value
  | json => wrongType "an integer" json

def natural : Shape Nat := fun json => do
  let value ← integer json
  require (0 ≤ value) "negative" "an integer is below zero"
  pure value.toNat

def node : Shape Name
  | .integer value => pure (.integer value)
  | .string text => pure (.text text)
  | json => wrongType "a node name: an integer or a string" json

def listOf (item : Shape α) : Shape (List α)
  | .array items => Array.toList <$> items.mapM item
  | json => wrongType "a list" json

def pairOf (first : Shape α) (second : Shape β) : Shape (α × β)
  | .array #[a, b] => do pure (← first a, ← second b)
  | .array items => reject "wrong-length" s!"a list has {items.size} entries, which is the wrong number"
  | json => wrongType "a list" json

/-! ## Numbers -/

def signed : Text → Int × Text
  | 45 :: rest => (-1, rest)
  | 43 :: rest => (1, rest)
  | text => (1, text)

def digitsOnly (text : Text) : Option Nat := if !text.isEmpty && text.all isDigit then some (valueOf text) else none

/-- The page's pattern for a number. Gives `(p, q, e)` for `p / q * 10 ^ e`, with `e` as it was written. -/
def splitNumber (text : Text) : Option (Int × Nat × Int) := do
  let (sign, text) := signed text
  let (whole, rest) := text.span isDigit
  if rest.head? == some '/'.toNat then
    return (sign * (← digitsOnly whole), ← (digitsOnly rest.tail).filter (0 < ·), 0)
  let (decimals, rest) := if rest.head? == some '.'.toNat then rest.tail.span isDigit else ([], rest)
  let exponent ← match rest with
    | [] => some 0
    | letter :: rest => do
      guard (letter == 'e'.toNat || letter == 'E'.toNat)
      pure ((signed rest).1 * (← digitsOnly (signed rest).2))
  pure (sign * (← digitsOnly (whole ++ decimals)), 10 ^ decimals.length, exponent)

def hasAtMostDigits (digits value : Nat) : Bool := value.log2 < 3 * digits || value < 10 ^ digits

/-- An exact number whose numerator and denominator have at most so many digits. -/
def number (digits : Nat) : Shape Rat := fun json => do
  let within (fits : Bool) := require fits "too-many-digits" s!"a number is past the limit of {digits} digits"
  let value : Rat ← match json with
    | .integer value => pure (Rat.ofInt value)
    | .decimal text | .string ⟨text⟩ => do
      within (text.length ≤ 3 * digits)
      let (p, q, exponent) ← expect (splitNumber text) "not-a-number" s!"{Text.shown text} is not a finite number"
      require (exponent.natAbs ≤ maxExponent)
        "too-many-digits" s!"the exponent of {Text.shown text} is past {maxExponent}"
      pure (mkRat (p * 10 ^ exponent.toNat) (q * 10 ^ (-exponent).toNat))
    | json => wrongType "a number" json
  within (hasAtMostDigits digits (max value.num.natAbs value.den))
  pure value

def amount (digits : Nat) : Shape Rat := fun json => do
  let value ← number digits json
  require (0 ≤ value.num) "negative" "a number is below zero"
  pure value

/-! ## Objects -/

structure Members where
  members : List (Text × Json)

def object : Shape Members
  | .object members => pure { members }
  | json => wrongType "an object" json

def Members.optional (m : Members) (key : String) (shape : Shape α) : Check (Option α) :=
  (m.members.lookup (.of key)).mapM fun value =>
    (shape value).mapError fun rejection => { rejection with detail := s!"{key}: {rejection.detail}" }

def Members.get (m : Members) (key : String) (shape : Shape α) : Check α := do
  expect (← m.optional key shape) "missing-key" s!"key \"{key}\" is missing"

def Members.only (m : Members) (keys : List String) : Check Unit :=
  let keys := keys.map Text.of
  checkEach m.members fun (key, _) => require (keys.contains key) "unknown-key" s!"key {key.shown} is unknown"

/-- An object whose key `rule` says which other keys it has, and how they are read. -/
def byRule (rules : List (String × List String × (Members → Check α))) : Shape α := fun json => do
  let m ← object json
  let rule ← m.get "rule" fun
    | .string text => pure text.toList
    | json => wrongType "the name of a rule" json
  let (_, keys, read) ← expect (rules.find? (Text.of ·.1 == rule))
    "unknown-rule" s!"rule {Text.shown rule} is none of {rules.map (·.1)}"
  m.only ("rule" :: keys)
  read m

end Tapcheck.Internal.Reader
