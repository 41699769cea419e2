(** Sections 1 and 2 of the paper at a finite length: the equations of motion, sequences, and generating functions.

    Here [m] is the Malthusian fitness and [rate i j] the rate from class j to class i. Neither is divided by N. *)

From Coq Require Export List.
From CrowKimura Require Export Spec.

(** g 0 + g 1 + ... + g N *)
Definition over_classes (N : Z) (g : Z -> R) : R := sum_f_R0 (fun k => g (Z.of_nat k)) (Z.to_nat N).

Definition population (N : Z) (p : Z -> R) : Prop := (forall i, (0 <= i <= N)%Z -> 0 <= p i) /\ over_classes N p = 1.

(** * The equations of motion, for any mutation matrix *)

Definition average (N : Z) (m p : Z -> R) : R := over_classes N (fun j => m j * p j).
Definition diagonal_matrix (d : Z -> R) (i j : Z) : R := if (i =? j)%Z then d j else 0.
Definition applied (N : Z) (A : Z -> Z -> R) (p : Z -> R) (i : Z) : R := over_classes N (fun j => A i j * p j).

(** The right-hand side of (1.1). *)
Definition velocity (N : Z) (m : Z -> R) (rate : Z -> Z -> R) (p : Z -> R) (i : Z) : R :=
  (m i - average N m p) * p i + applied N rate p i.

(** Each column sums to 0. *)
Definition conservative (N : Z) (rate : Z -> Z -> R) : Prop :=
  forall j, (0 <= j <= N)%Z -> over_classes N (fun i => rate i j) = 0.

(** A chain of mutations leads from the first class to the second. *)
Inductive leads (N : Z) (rate : Z -> Z -> R) : Z -> Z -> Prop :=
  | stay i : leads N rate i i
  | mutate i j k : (0 <= j <= N)%Z -> leads N rate i j -> 0 < rate k j -> leads N rate i k.

(** No rate between two classes is negative, and every class leads to every other. *)
Definition connected (N : Z) (rate : Z -> Z -> R) : Prop :=
  forall i j, (0 <= i <= N)%Z -> (0 <= j <= N)%Z -> (i <> j -> 0 <= rate i j) /\ leads N rate i j.

(** [p] is an eigenvector of diag(m) + rate. *)
Definition eigenpair (N : Z) (m : Z -> R) (rate : Z -> Z -> R) (lambda : R) (p : Z -> R) : Prop :=
  forall i, (0 <= i <= N)%Z -> m i * p i + applied N rate p i = lambda * p i.

(** [x] starts as a population and obeys (1.1) from then on. *)
Definition trajectory (N : Z) (m : Z -> R) (rate : Z -> Z -> R) (x : R -> Z -> R) : Prop :=
  population N (x 0) /\
  forall t i, 0 <= t -> (0 <= i <= N)%Z -> derivable_pt_lim (fun t => x t i) t (velocity N m rate (x t) i).

(** [x t] tends to [p] as t grows. *)
Definition settles_at (N : Z) (x : R -> Z -> R) (p : Z -> R) : Prop :=
  forall eps, 0 < eps -> exists T, forall t i, T <= t -> (0 <= i <= N)%Z -> Rabs (x t i - p i) < eps.

(** * Sequences of 0s and 1s *)

Fixpoint ones (w : list bool) : Z := match w with nil => 0 | site :: rest => Z.b2z site + ones rest end.

(** The sequences that differ from [w] at one site. *)
Fixpoint flips (w : list bool) : list (list bool) :=
  match w with nil => nil | site :: rest => (negb site :: rest) :: map (cons site) (flips rest) end.

(** Each flip happens at the rate mu. It adds to the class of its result and takes from the class of [w]. *)
Definition rate_into (mu : R) (w : list bool) (i : Z) : R :=
  let member v := if (ones v =? i)%Z then 1 else 0 in
  fold_right (fun v others => mu * (member v - member w) + others) 0 (flips w).

(** The matrix Q of (2.1). *)
Definition Q_entry (N i j : Z) : R :=
  if (i =? j)%Z then - IZR N else if (i =? j + 1)%Z then IZR N - IZR j else if (i =? j - 1)%Z then IZR j else 0.

(** * Generating functions *)

(** P(s), and its derivative P'(s). *)
Definition generating (N : Z) (p : Z -> R) (s : R) : R := over_classes N (fun i => p i * s ^ Z.to_nat i).
Definition generating' (N : Z) (p : Z -> R) (s : R) : R :=
  over_classes N (fun i => IZR i * p i * s ^ Z.to_nat (i - 1)).

(** Equation (2.4), with m_i = N r_i and the mean fitness N lambda. *)
Definition solves_2_4 (N : Z) (r : Z -> R) (mu lambda : R) (p : Z -> R) : Prop :=
  forall s,
  generating N (fun i => IZR N * r i * p i) s + mu * (1 - s ^ 2) * generating' N p s
    - mu * IZR N * (1 - s) * generating N p s = IZR N * lambda * generating N p s.
