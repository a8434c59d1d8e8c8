import Tapcheck.Internal.Distinct

/-!
# JSON, read strictly

Lean's own parser keeps the last of two equal keys, expands any exponent, and cannot tell `1` from `1.0`.
-/

namespace Tapcheck.Internal.Reader

/-- Code points, which may be lone surrogates. -/
abbrev Text := List Nat

def Text.of (string : String) : Text := string.toList.map Char.toNat

/-- The start of the text, in a form that is safe to print. -/
def Text.shown (text : Text) : String :=
  (String.ofList ((text.take 60).map fun point => if 32 ≤ point ∧ point < 127 then .ofNat point else '?')).quote

inductive Json where
  | null
  | bool (value : Bool)
  | integer (value : Int)
  /-- A number with a point or an exponent, as it was written. -/
  | decimal (text : Text)
  | string (codePoints : Array Nat)
  | array (items : Array Json)
  | object (members : List (Text × Json))
  deriving Inhabited

def maxBytes := 512 * 2 ^ 20
def maxValues := 64_000_000
def maxDepth := 32
def maxDigits := 4000

@[inline] def isDigit (point : Nat) : Bool := 48 ≤ point && point ≤ 57

@[noinline] def wordScale : Nat := 10 ^ 18

/-- The value of decimal digits. It takes 18 at a time, as those fit in a machine word. -/
def valueOf (digits : Text) : Nat :=
  let (value, word, scale) := digits.foldl (init := (0, 0, 1)) fun (value, word, scale) digit =>
    if scale < wordScale then (value, 10 * word + (digit - 48), 10 * scale)
    else (value * scale + word, digit - 48, 10)
  value * scale + word

/-- A parser's state is its position in the bytes. -/
abbrev Parser := EStateM Rejection Nat

variable (bytes : ByteArray)

/-- The byte at a position, or 0 past the end, which nothing in the grammar matches. -/
@[inline] def byteAt (i : Nat) : Nat := if h : i < bytes.size then bytes[i].toNat else 0

@[specialize] def skipWhile (keep : Nat → Bool) (i : Nat) : Nat :=
  if i < bytes.size ∧ keep (byteAt bytes i) then skipWhile keep (i + 1) else i
termination_by bytes.size - i

def slice (start stop : Nat) : Text :=
  (stop - start).foldRev (fun i _ text => byteAt bytes (start + i) :: text) []

def fail {α : Type} (code detail : String) : Parser α := do
  throw { code, detail := s!"{detail}, at byte {← get}" }

def expected {α : Type} (what : String) : Parser α := fail "not-json" s!"not JSON: expected {what}"

@[inline] def skipSpace : Parser Unit := modify (skipWhile bytes fun b => b == 32 || b == 9 || b == 10 || b == 13)

/-- Passes the character, if it is next. -/
@[inline] def accept (character : Char) : Parser Bool := do
  let found := byteAt bytes (← get) == character.toNat
  if found then modify (· + 1)
  pure found

def acceptWord (word : String) : Parser Bool := do
  let found := slice bytes (← get) ((← get) + word.length) == Text.of word
  if found then modify (· + word.length)
  pure found

def skipDigits : Parser Unit := do
  unless isDigit (byteAt bytes (← get)) do expected "a digit"
  modify (skipWhile bytes isDigit)

def parseNumber : Parser Json := do
  let start ← get
  let negative ← accept bytes '-'
  let first ← get
  unless ← accept bytes '0' do skipDigits bytes
  let whole ← get
  if ← accept bytes '.' then skipDigits bytes
  if ← accept bytes 'e' <||> accept bytes 'E' then
    discard (accept bytes '+' <||> accept bytes '-')
    skipDigits bytes
  if (← get) != whole then return .decimal (slice bytes start (← get))
  let value : Int := valueOf (slice bytes first whole)
  pure (.integer (if negative then -value else value))

/-- The code unit of an escape `\uXXXX` that starts at the position. -/
def unitAt (i : Nat) : Option Nat := do
  guard (slice bytes i (i + 2) == Text.of "\\u")
  (slice bytes (i + 2) (i + 6)).foldlM (init := 0) fun unit byte =>
    ("0123456789abcdef".toList.idxOf? (Char.ofNat byte).toLower).map (16 * unit + ·)

/-- The code point of the escape that starts at the position, and its length. -/
def escapeAt (i : Nat) : Option (Nat × Nat) :=
  match unitAt bytes i, unitAt bytes (i + 6) with
  | some high, low =>
    match low.filter fun low => 0xD800 ≤ high && high < 0xDC00 && 0xDC00 ≤ low && low < 0xE000 with
    | some low => some (0x10000 + (high - 0xD800) * 0x400 + (low - 0xDC00), 12)
    | none => some (high, 6)
  | none, _ =>
    let escapes := (Text.of "\"\\/bfnrt").zip (Text.of "\"\\/\x08\x0c\n\r\t")
    (escapes.lookup (byteAt bytes (i + 1))).map (·, 2)

/-- Reads from after the opening quote. The bytes are known to be UTF-8. -/
def parseString : Parser (Array Nat) := do
  let mut text := #[]
  for _ in [0:bytes.size] do
    let i ← get
    let byte := byteAt bytes i
    if ← accept bytes '"' then return text
    if byte < 32 then break
    let (point, length) ←
      if byte == '\\'.toNat then (escapeAt bytes i).elim (expected "an escape") pure
      else if byte < 0x80 then pure (byte, 1)
      else
        let character := (bytes.utf8DecodeChar? i).getD default
        pure (character.toNat, character.utf8Size)
    text := text.push point
    set (i + length)
  expected "the end of a string"

/-- Reads items with commas between them, from after the opening bracket. -/
@[inline] def parseItems {α : Type} (close : Char) (item : Parser α) : Parser (Array α) := do
  skipSpace bytes
  if ← accept bytes close then return #[]
  let mut items := #[]
  for _ in [0:bytes.size] do
    items := items.push (← item)
    skipSpace bytes
    if ← accept bytes close then return items
    unless ← accept bytes ',' do break
  expected s!"',' or '{close}'"

def parseScalar : Parser Json := do
  if ← accept bytes '"' then return .string (← parseString bytes)
  if isDigit (byteAt bytes (← get)) then return ← parseNumber bytes
  for (word, value) in [("null", .null), ("true", .bool true), ("false", .bool false)] do
    if ← acceptWord bytes word then return value
  for word in ["NaN", "Infinity", "-Infinity"] do
    if ← acceptWord bytes word then fail "not-a-number" s!"{word} is not a finite number"
  if byteAt bytes (← get) == '-'.toNat then parseNumber bytes else expected "a value"

def parseValue (depth : Nat) : Parser Json := do
  skipSpace bytes
  let isArray ← accept bytes '['
  unless ← pure isArray <||> accept bytes '{' do return ← parseScalar bytes
  match depth with
  | 0 => fail "too-deep" s!"past the limit of {maxDepth} levels of nesting"
  | depth + 1 =>
    if isArray then return .array (← parseItems bytes ']' (parseValue depth))
    let members ← parseItems bytes '}' do
      skipSpace bytes
      unless ← accept bytes '"' do expected "a key"
      let key ← parseString bytes
      skipSpace bytes
      unless ← accept bytes ':' do expected "':'"
      pure (key.toList, ← parseValue depth)
    if let some key := firstRepeat (members.toList.map (·.1)) then
      fail "duplicate-key" s!"key {Text.shown key} occurs twice in one object"
    pure (.object members.toList)

/-- These limits are tested on the bytes, because parsing is the work that they guard. -/
def checkSize : Check Unit := do
  require (bytes.size ≤ maxBytes) "too-large" s!"past the limit of {maxBytes} bytes"
  let values := bytes.foldl (init := 0) fun count byte =>
    if byte == ','.toUInt8 || byte == '['.toUInt8 || byte == '{'.toUInt8 then count + 1 else count
  require (values ≤ maxValues) "too-large" s!"past the limit of {maxValues} values"
  let run := bytes.foldl (init := 0) fun run byte => if run > maxDigits || isDigit byte.toNat then run + 1 else 0
  require (run ≤ maxDigits) "too-many-digits" s!"past the limit of {maxDigits} digits in a row"

def parseJson : Check Json := do
  require (slice bytes 0 2 != [0x1F, 0x8B]) "unreadable" "this is a gzip file; unpack it first"
  checkSize bytes
  require bytes.validateUTF8 "not-json" "not UTF-8"
  let document : Parser Json := do
    let value ← parseValue bytes maxDepth
    skipSpace bytes
    if (← get) < bytes.size then expected "nothing after the value" else pure value
  match document.run (if slice bytes 0 3 == [0xEF, 0xBB, 0xBF] then 3 else 0) with
  | .ok value _ => .ok value
  | .error rejection _ => .error rejection

end Tapcheck.Internal.Reader
