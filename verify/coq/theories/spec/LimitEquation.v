(** The limit equation (2.5) with its conditions (2.6), and the series (3.7) with its radius (3.8).

    Classes are natural numbers here. [infinite_sum g l], from the standard library, says g 0 + g 1 + ... = l. *)

From CrowKimura Require Export Spec.

(** g 1 + g 2 + ... = l *)
Definition sum_from_1 (g : nat -> R) (l : R) : Prop := infinite_sum (fun n => g (S n)) l.

(** [p] is a distribution that obeys (2.6), and (2.5) for |s| < 1. [P] and [rP] are the values of P and r o P at s. *)
Definition solves_limit_equation (r : nat -> R) (mu rbar : R) (p : nat -> R) : Prop :=
  (forall n, 0 <= p n) /\ infinite_sum p 1 /\ infinite_sum (fun n => r n * p n) rbar /\
  forall s, Rabs s < 1 -> exists P rP,
    infinite_sum (fun n => p n * s ^ n) P /\ infinite_sum (fun n => r n * p n * s ^ n) rP /\
    - mu * (1 - s) * P + rP = rbar * P.

(** (r_k - r_(k+1)) ... (r_k - r_(k+n)) *)
Fixpoint gap_product (r : nat -> R) (k n : nat) : R :=
  match n with O => 1 | S j => gap_product r k j * (r k - r (k + n)%nat) end.

(** The threshold mu* of (3.8) is the limit inferior of the n-th root of [gap_product r k n], and may be infinite. For
    c > 0 that root is at least c if c^n is at most the product. So these say x < mu* and mu* < x. *)
Definition below_radius (r : nat -> R) (k : nat) (x : R) : Prop :=
  exists c, 0 < c /\ x < c /\ exists n0, forall n, (n0 <= n)%nat -> c ^ n <= gap_product r k n.
Definition above_radius (r : nat -> R) (k : nat) (x : R) : Prop :=
  exists c, 0 < c /\ c < x /\ forall n0, exists n, (n0 <= n)%nat /\ gap_product r k n <= c ^ n.

(** The formulas (3.7), where [rest] is the sum of their series from n = 1. *)
Definition formulas_3_7 (r : nat -> R) (mu : R) (k : nat) (rest : R) (i : nat) : R :=
  if (i <? k)%nat then 0 else mu ^ (i - k) / gap_product r k (i - k) / (1 + rest).
