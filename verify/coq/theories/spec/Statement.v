(** What the words in a certificate's theorem mean. With Spec.v, this is all that a reader has to take on trust. *)

From Coq Require Export List.
From CrowKimura Require Export Spec.
Export ListNotations.

(** * Numbers, exactly as a certificate writes them: 200, 0.43, 1.25e-60, or a quotient. *)

Inductive number := Literal (digits : Decimal.decimal) | Fraction (numerator denominator : number).

(** A literal's digits without the point, and the power of ten that they are multiplied by. *)
Definition scientific (d : Decimal.decimal) : Z * Z :=
  let shifted i f e := (Z.of_int (Decimal.app_int i f), (e - Z.of_nat (Decimal.nb_digits f))%Z) in
  match d with
  | Decimal.Decimal i f => shifted i f 0%Z
  | Decimal.DecimalExp i f e => shifted i f (Z.of_int e)
  end.

Fixpoint value (n : number) : R :=
  match n with
  | Literal d => let (digits, shift) := scientific d in IZR digits * powerRZ 10 shift
  | Fraction a b => value a / value b
  end.

Definition read_number (n : Number.number) := match n with Number.Decimal d => Some (Literal d) | _ => None end.
Definition show_number (n : number) := match n with Literal d => Some (Number.Decimal d) | _ => None end.
Declare Scope number_scope.
Delimit Scope number_scope with number.
Bind Scope number_scope with number.
Number Notation number read_number show_number : number_scope.
Infix "/" := Fraction : number_scope.

(** * Formulas in the class i and the sequence length N *)

(** An exponent is a whole number, so that a power of a rational number is rational. *)
Inductive count := Index | Whole (n : Z) | Plus (a b : count) | Times (a b : count) | Magnitude (a : count).

Fixpoint count_at (c : count) (i : Z) : Z :=
  match c with
  | Index => i
  | Whole n => n
  | Plus a b => count_at a i + count_at b i
  | Times a b => count_at a i * count_at b i
  | Magnitude a => Z.abs (count_at a i)
  end.

Inductive relation := Less | LessEqual | Equal | Unequal.

Definition relates (rel : relation) (order : comparison) : bool :=
  match rel, order with
  | Less, Lt | LessEqual, (Lt | Eq) | Equal, Eq | Unequal, (Lt | Gt) => true
  | _, _ => false
  end.

Definition order (x y : R) : comparison := if Rlt_dec x y then Lt else if Rlt_dec y x then Gt else Eq.

Inductive operation := Add | Sub | Mul | Div | Min | Max | Compare (rel : relation).

Definition operate (op : operation) (x y : R) : R :=
  match op with
  | Add => x + y
  | Sub => x - y
  | Mul => x * y
  | Div => x / y
  | Min => Rmin x y
  | Max => Rmax x y
  | Compare rel => if relates rel (order x y) then 1 else 0
  end.

Inductive formula :=
  | Constant (n : number)
  | Class
  | Length
  | Apply (op : operation) (a b : formula)
  | Abs (a : formula)
  | Power (base : formula) (n : count)
  | If (test yes no : formula).

Fixpoint formula_at (N : Z) (f : formula) (i : Z) : R :=
  match f with
  | Constant n => value n
  | Class => IZR i
  | Length => IZR N
  | Apply op a b => operate op (formula_at N a i) (formula_at N b i)
  | Abs a => Rabs (formula_at N a i)
  | Power base n => powerRZ (formula_at N base i) (count_at n i)
  | If test yes no => if relates Unequal (order (formula_at N test i) 0) then formula_at N yes i else formula_at N no i
  end.

(** * Models *)

Definition entry (values : list number) (i : Z) : R := value (nth (Z.to_nat i) values 0%number).
Definition entries (values : list number) : Z := Z.of_nat (length values).

Inductive landscape := Periodic (head period : list number) | Listed (values : list number) | Formula (f : formula).

Definition fitness_of (N : Z) (l : landscape) (i : Z) : R :=
  match l with
  | Periodic head period =>
      if (i <? entries head)%Z then entry head i else entry period ((i - entries head) mod entries period)
  | Listed values => entry values i
  | Formula f => formula_at N f i
  end.

(** r_i = 1 where 2 i = N, and 0 elsewhere *)
Definition central_peak := Formula (Apply (Compare Equal) (Apply Mul (Constant 2) Class) Length).
(** r_i = 1 - i / N *)
Definition additive := Formula (Apply Sub (Constant 1) (Apply Div Class Length)).
(** r_i = ratio ^ i *)
Definition geometric (ratio : number) := Formula (Power (Constant ratio) Index).

Inductive mutation := PerSite (mu mu_back : number) | PerClass (forward backward : list number).

Definition model_of (N : Z) (l : landscape) (rates : mutation) : model :=
  match rates with
  | PerSite mu mu_back => crow_kimura N (fitness_of N l) (value mu) (value mu_back)
  | PerClass f b => {| size := N; fitness := fitness_of N l; forward := entry f; backward := entry b |}
  end.

(** * Claims *)

Definition within (lower upper : number) (x : R) : Prop := value lower <= x <= value upper.

Inductive frequency := Frequency (class : Z) (lower upper : number).

Definition frequencies (p : Z -> R) (claims : list frequency) : Prop :=
  forall i lower upper, In (Frequency i lower upper) claims -> within lower upper (p i).

(** The sum of i ^ n * p_i, and the greatest of r_0, ..., r_n. *)
Definition moment (m : model) (p : Z -> R) (n : nat) : R := total m (fun i => IZR i ^ n * p i).
Fixpoint greatest (r : Z -> R) (n : nat) : R :=
  match n with O => r 0%Z | S k => Rmax (greatest r k) (r (Z.of_nat n)) end.

Inductive quantity := MeanDistance | DistanceVariance | MutationLoad.

Definition quantity_at (m : model) (lambda : R) (p : Z -> R) (q : quantity) : R :=
  match q with
  | MeanDistance => moment m p 1
  | DistanceVariance => moment m p 2 - moment m p 1 * moment m p 1
  | MutationLoad => greatest (fitness m) (Z.to_nat (size m)) - lambda
  end.

Inductive summary := Summary (q : quantity) (lower upper : number).

Definition summaries (m : model) (lambda : R) (p : Z -> R) (claims : list summary) : Prop :=
  forall q lower upper, In (Summary q lower upper) claims -> within lower upper (quantity_at m lambda p q).
