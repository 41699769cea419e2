(** The Crow-Kimura model and its equilibrium, to be compared with Semenov and Novozhilov, arXiv:1408.4417.

    The paper's matrix is divided by N throughout, so that [fitness] is r_i = m_i / N and the eigenvalue is the scaled
    mean fitness. N and the classes are binary integers, which makes a statement about N = 10^12 small. *)

From Coq Require Export ZArith Reals.
Open Scope R_scope.

(** Classes 0..N. Class i mutates to i + 1 at the rate [forward i] and to i - 1 at the rate [backward i]. *)
Record model := { size : Z; fitness : Z -> R; forward : Z -> R; backward : Z -> R }.

(** The rates of (2.7), with mu_2 = [mu] and mu_1 = [mu_back]. Equal rates give the matrix of (2.1). *)
Definition crow_kimura (N : Z) (r : Z -> R) (mu mu_back : R) : model := {|
  size := N;
  fitness := r;
  forward i := mu * (IZR N - IZR i) / IZR N;
  backward i := mu_back * IZR i / IZR N
|}.

(** Row i and column j of (M + mu Q) / N in (2.1). *)
Definition matrix (m : model) (i j : Z) : R :=
  if (i =? j)%Z then fitness m j - forward m j - backward m j
  else if (i =? j + 1)%Z then forward m j
  else if (i =? j - 1)%Z then backward m j
  else 0.

(** g 0 + g 1 + ... + g N *)
Definition total (m : model) (g : Z -> R) : R := sum_f_R0 (fun k => g (Z.of_nat k)) (Z.to_nat (size m)).

(** An equilibrium is a positive eigenvector [p] with sum 1. Its eigenvalue [lambda] is the mean fitness. *)
Definition equilibrium (m : model) (lambda : R) (p : Z -> R) : Prop :=
  (forall i, (0 <= i <= size m)%Z -> 0 < p i) /\
  total m p = 1 /\
  (forall i, (0 <= i <= size m)%Z -> total m (fun j => matrix m i j * p j) = lambda * p i).

(** Neighbouring classes mutate into each other, and nothing leaves 0..N. Such a model has exactly one equilibrium:
    see Existence.v and Comparison.v. *)
Definition irreducible (m : model) : Prop :=
  (0 <= size m)%Z /\
  backward m 0 = 0 /\
  forward m (size m) = 0 /\
  (forall i, (0 <= i < size m)%Z -> 0 < forward m i /\ 0 < backward m (i + 1)).

(** The form of a certified statement: there is an equilibrium, and every equilibrium has the property. *)
Definition at_equilibrium (m : model) (property : R -> (Z -> R) -> Prop) : Prop :=
  (exists lambda p, equilibrium m lambda p) /\
  (forall lambda p, equilibrium m lambda p -> property lambda p).

(** * Long sequences

    [models N] is the model at the length N, and [lengths] says which N count: the central peak needs even ones. A
    [property] or a [quantity] may depend on N, on the mean fitness and on the frequencies. *)

Definition every_length (N : Z) : Prop := True.

(** The property holds at the equilibrium for each of those lengths from [N0] on. *)
Definition from_length (lengths : Z -> Prop) (models : Z -> model) (N0 : Z) (property : Z -> R -> (Z -> R) -> Prop) :=
  forall N, (N0 <= N)%Z -> lengths N -> at_equilibrium (models N) (property N).

(** Taken at the equilibrium, the quantity tends to [limit] as N grows. *)
Definition tends (lengths : Z -> Prop) (models : Z -> model) (quantity : Z -> R -> (Z -> R) -> R) (limit : R) :=
  forall eps, 0 < eps ->
  exists N0, from_length lengths models N0 (fun N lambda p => Rabs (quantity N lambda p - limit) < eps).
