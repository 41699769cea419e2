(** The matrices and the series of the paper's appendix. *)

From CrowKimura Require Export Named.

(** * Matrices with the rows and columns 0..N, as functions of a row and a column *)

(** g 0 + g 1 + ... + g N, for N >= 0 *)
Definition sum_to (N : Z) (g : Z -> R) : R := sum_f_R0 (fun k => g (Z.of_nat k)) (Z.to_nat N).

Definition same_matrix (N : Z) (X Y : Z -> Z -> R) : Prop :=
  forall i j, (0 <= i <= N)%Z -> (0 <= j <= N)%Z -> X i j = Y i j.

Definition diag (d : Z -> R) (i j : Z) : R := if (i =? j)%Z then d j else 0.
Definition matrix_I := diag (fun _ => 1).

Definition acts (N : Z) (X : Z -> Z -> R) (v : Z -> R) (i : Z) : R := sum_to N (fun k => X i k * v k).
Definition product (N : Z) (X Y : Z -> Z -> R) (i j : Z) : R := acts N X (fun k => Y k j) i.

Fixpoint matrix_power (N : Z) (X : Z -> Z -> R) (k : nat) : Z -> Z -> R :=
  match k with O => matrix_I | S k => product N (matrix_power N X k) X end.

Definition inverses (N : Z) (X Y : Z -> Z -> R) : Prop :=
  same_matrix N (product N X Y) matrix_I /\ same_matrix N (product N Y X) matrix_I.

(** alpha + beta sqrt (-1) is an eigenvalue of X, with the eigenvector x + y sqrt (-1). *)
Definition complex_eigenpair (N : Z) (X : Z -> Z -> R) (alpha beta : R) (x y : Z -> R) : Prop :=
  (exists i, (0 <= i <= N)%Z /\ (x i <> 0 \/ y i <> 0)) /\
  forall i, (0 <= i <= N)%Z -> acts N X x i = alpha * x i - beta * y i /\ acts N X y i = beta * x i + alpha * y i.

(** * The paper's matrices *)

Definition matrix_Q (N i j : Z) : R :=
  if (i =? j)%Z then - IZR N else if (i =? j + 1)%Z then IZR N - IZR j else if (i =? j - 1)%Z then IZR j else 0.
Definition matrix_S (N i j : Z) : R := matrix_Q N i j / IZR N.
Definition matrix_B (N i j : Z) : R := matrix_S N i j + matrix_I i j.

(** From the coefficients of a polynomial P(s), those of (1 + e s)^n P(s). *)
Definition times_power (e : R) (n : Z) (P : Z -> R) : Z -> R :=
  Nat.iter (Z.to_nat n) (fun f i => f i + e * f (i - 1)%Z) P.

(** The coefficient of s^i in (1 - s)^a (1 + s)^(N - a). See [Krawtchouk.columns_of_C]. *)
Definition matrix_C (N i a : Z) : R := times_power (-1) a (times_power 1 (N - a) (fun k => matrix_I k 0)) i.
Definition inverse_C (N i j : Z) : R := matrix_C N i j / 2 ^ Z.to_nat N.

Definition I_minus_uS (N : Z) (u : R) (i j : Z) : R := matrix_I i j - u * matrix_S N i j.
Definition matrix_F (N : Z) (u : R) (i j : Z) : R :=
  / 2 ^ Z.to_nat N * sum_to N (fun k => matrix_C N i k * matrix_C N k j / (1 + 2 * IZR k * u / IZR N)).

(** * The central peak's series *)

(** b^(k)_(A,A), the middle entry of B^k for N = 2 A *)
Definition central_entry (A : Z) (k : nat) : R := matrix_power (2 * A) (matrix_B (2 * A)) k A A.

(** C(2 k, k) / 4^k *)
Definition central_share (k : nat) : R := choose (2 * Z.of_nat k) (Z.of_nat k) / 4 ^ k.

(** The total weight of the walks of so many steps of +1 or -1, from 0 to n, that never go below 0. A step from n + 1
    down to n weighs (A - n) (A + n + 1), and twice that for n = 0. *)
Fixpoint walks (A : Z) (steps n : nat) : Z :=
  match steps, n with
  | O, O => 1
  | O, S _ => 0
  | S m, O => 2 * A * (A + 1) * walks A m 1
  | S m, S lower => walks A m lower + (A - Z.of_nat n) * (A + Z.of_nat n + 1) * walks A m (S n)
  end.

(** c_0 + c_1 t + c_2 t^2 + ... *)
Definition polynomial (coefficients : list R) (t : R) : R := fold_right (fun c rest => c + t * rest) 0 coefficients.

(** The k-th term of the series whose sum is lambda + mu. *)
Definition series_term (A : Z) (mu lambda : R) (k : nat) : R :=
  central_entry A (2 * k) * ((mu / (lambda + mu)) ^ 2) ^ k.

Definition series_root (A : Z) (mu lambda : R) : Prop :=
  0 < lambda /\ infinite_sum (series_term A mu lambda) (lambda + mu).

(** The integral of f from a to b, as the increase of a continuous primitive. f may be unbounded at the ends. The
    standard library's Riemann integral would bring in the excluded middle. *)
Definition integral (f : R -> R) (a b result : R) : Prop :=
  exists F, continuity F /\ (forall x, a < x < b -> derivable_pt_lim F x (f x)) /\ F b - F a = result.

(** * Claims of a certificate *)

Inductive term := Term (k : Z) (entry distance : number).

(** Each term gives b^(2k)_(A,A), and by how much that exceeds its limit. *)
Definition terms (A : Z) (claims : list term) : Prop :=
  forall k entry distance, In (Term k entry distance) claims ->
  central_entry A (2 * Z.to_nat k) = value entry /\ value entry - central_share (Z.to_nat k) = value distance.

(** The matrix with these rows. *)
Definition table (rows : list (list number)) (i j : Z) : R := entry (nth (Z.to_nat i) rows []) j.
