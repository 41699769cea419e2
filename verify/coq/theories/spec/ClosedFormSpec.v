(** The words in which the sums of (3.7) are given in closed form. *)

From CrowKimura Require Export ThresholdSpec.

(** * Eventually periodic landscapes *)

Definition periodic_from (r : Z -> R) (h q : Z) := (0 < q)%Z /\ forall j, (h <= j)%Z -> r (j + q)%Z = r j.

(** (M - r_h) ... (M - r_(h+n-1)) *)
Fixpoint gap_product (r : Z -> R) (M : R) (h : Z) (n : nat) : R :=
  match n with O => 1 | S k => gap_product r M h k * (M - r (h + Z.of_nat k)%Z) end.

(** What one period multiplies the weights by. This is mu / mu* to the power q. *)
Definition period_factor r mu (a h q : Z) : R := mu ^ Z.to_nat q / gap_product r (r a) h (Z.to_nat q).

(** g h + ... + g (h + n - 1) *)
Fixpoint terms_from (g : Z -> R) (h : Z) (n : nat) : R := match n with O => 0 | S k => g h + terms_from g (h + 1) k end.

(** * The geometric landscape r_j = rho^j, which is [powerRZ rho] *)

(** A series with the same sum as that of (3.7), whose terms fall faster than any geometric sequence. *)
Definition fast_ratio (rho mu : R) (n : nat) : R := mu * (rho ^ n) ^ 2 / ((1 - rho * rho ^ n) * (1 - mu * rho ^ n)).
Fixpoint fast_term rho mu (n : nat) : R := match n with O => 1 | S k => fast_term rho mu k * fast_ratio rho mu k end.

(** (1 - mu) (1 - mu rho) ... (1 - mu rho^(n-1)) *)
Fixpoint euler_product (rho mu : R) (n : nat) : R :=
  match n with O => 1 | S k => euler_product rho mu k * (1 - mu * rho ^ k) end.

(** * Two examples *)

(** 1, 0, 0, ... *)
Definition single_peak (j : Z) : R := if (j =? 0)%Z then 1 else 0.

(** The weights of (3.7) at mu = 1 are 1 / (j + 1)^2. *)
Definition inverse_square_landscape (j : Z) : R := if (j =? 0)%Z then 4 else 4 - (1 + 1 / IZR j) ^ 2.
